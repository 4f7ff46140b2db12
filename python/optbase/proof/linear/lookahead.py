"""The proof of a depth-first tree whose bounds are sums of cores and the cutoff."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.problem.problem import Problem
    from optbase.proof.derivation import Derivation
    from optbase.proof.proof import Proof
    from optbase.searches.lookahead.soft_clauses import SoftClauses


class LookaheadProof:
    """Literals come as the tree's codes. `steps` are those of its clauses.

    Each decision that is a second branch has a clause by which the earlier ones force it.
    """

    def __init__(self, proof: Proof, problem: Problem, soft: SoftClauses) -> None:
        self.proof, self.cutoff, self.nodes = proof, 0, 0
        self.steps = [0] * (len(soft.clauses) - len(soft.sources))
        self.steps += [proof.row(problem, row, 0) for row in soft.sources]
        self._negations = [sign * each for each in (0, *soft.variables) for sign in (-1, 1)]
        self._forcing: list[tuple[int, int]] = []  # the place of the decision, and the step

    def force(self, decisions: list[int], literal: int, bound: Derivation, clause: int) -> None:
        """The bound leaves no room to pay for the clause, which has only this literal left."""
        total = self.proof.derive(bound)
        hints = [total, self.steps[clause]] if self.steps[clause] else [total]
        self._against([*decisions, literal ^ 1], hints)
        self.proof.retire([total])

    def close(self, decisions: list[int], bound: Derivation) -> None:
        """The bound refutes a node, which all decisions after these were forced to reach."""
        hints = [self.proof.derive(bound)]
        while self._forcing and self._forcing[-1][0] >= len(decisions):
            hints.append(self._forcing.pop()[1])
        self._against(decisions, hints[::-1])
        self.proof.retire(hints)

    def _against(self, decisions: list[int], hints: list[int]) -> None:
        step = self.proof.clause(map(self._negations.__getitem__, decisions), hints)
        self._forcing.append((len(decisions) - 1, step))
        self.nodes += 1
