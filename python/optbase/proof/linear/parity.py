"""Sums of equalities whose bound is odd, as are the coefficients of just some literals."""

from __future__ import annotations

from optbase.proof.derivation import Derivation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.problem.problem import Problem
    from optbase.proof.proof import Proof


class OddSums:
    """Each of `sums` is those literals and the ids of the equalities."""

    def __init__(
        self, proof: Proof, problem: Problem, sums: list[tuple[list[int], list[int]]]
    ) -> None:
        self.proof, self.problem, self.sums = proof, problem, sums
        self._bound = 0

    def step(self, number: int, _side: int = 0) -> int:
        """A new step for the clause of a sum's literals.

        With them added, all coefficients are even, and halving rounds either side's bound up.
        """
        (literals, equalities), derivation = self.sums[number], Derivation()
        for side in (0, 1):
            half = Derivation()
            for row in equalities:
                half.add_step(self.proof.row(self.problem, row, side), 1)
            for literal in literals:
                half.axiom(literal, 1)
            half.divide(2)
            derivation.extend(half)
        derivation.add()
        return self.proof.derive(derivation)

    def bound(self, step: int, cost: int) -> int:
        """The step for `raise_bound`, once a clause that is disjoint from the others costs this."""
        before = self._bound
        self._bound = self.proof.combine([(step, cost), (before, before > 0)])
        self.proof.discard(before)
        return self.proof.bound(self.problem, self._bound)
