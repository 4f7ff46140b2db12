"""Why the domain of a linear program is what it is: hints for reverse unit propagation.

Multipliers become one sum of rows and the cutoff. That constraint fails where they refute the
domain, and forces just the literals that their reduced costs fix.
"""

from __future__ import annotations

from optbase.proof.linear.sides import divided

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.lp.certificate import Certificate
    from optbase.lp.domain import Domain
    from optbase.proof.linear.sides import Sides

_LEAST_GUARDS = 3
_GUARD_WEIGHT = 1 << 100


class Trail:
    """The first `rooted` literals of the domain are units of the proof.

    The others follow from the decisions, whose negations are `clause`, by the domain's rows and by
    the steps in `_causes`. Those come with their place in the domain, and whether they go with it.

    In format 1.2 a sum goes only if it forces nothing by itself (`Writer.retire`). For that it is
    weakened by the `guards`: those literals of the clause that propagation is far from refuting.
    """

    def __init__(self, sides: Sides, domain: Domain) -> None:
        self.proof, self.sides, self.domain = sides.proof, sides, domain
        self.clause: list[int] = []
        self.guards: list[int] = []
        self.rooted = self.last = 0
        self._causes: list[tuple[int, int, bool]] = []
        self._root: list[int] = []  # the one step that has all those units, once it is needed

    def cite(self, step: int, place: int) -> None:
        """The step forces the literals from this place on, or it fails there."""
        self._causes.append((place, step, False))

    def add(self, multipliers: Iterable[tuple[int, int]], place: int, more: int = 0) -> None:
        """So does the sum of these multiples of sides, and of the costs as they were given."""
        terms = self._terms(multipliers)
        if more:
            terms.append((self.sides.objective(), more))
        axioms = [(literal, _GUARD_WEIGHT) for literal in self.guards]
        step = self.proof.combine(terms, axioms, saturate=bool(axioms))
        self._causes.append((place, step, self.may_delete()))

    def may_delete(self) -> bool:
        """Whether steps that have the guards can be deleted."""
        return len(self.guards) >= _LEAST_GUARDS or not self.proof.is_old

    def undo(self, size: int) -> None:
        """The domain has gone back to this size."""
        causes, dead = self._causes, []
        while causes and causes[-1][0] >= size:
            _, step, is_own = causes.pop()
            if is_own:
                dead.append(step)
        self.proof.delete(dead)

    def reasons(self) -> list[int]:
        """The steps that lead on from the root, in their order. They are all in the proof now."""
        domain, step_of = self.domain, self.sides.__getitem__
        steps: list[int] = []
        start = self.rooted
        for place, step, _ in self._causes:
            steps += map(step_of, domain.reasons(start, place))
            steps.append(step)
            start = place
        steps += map(step_of, domain.reasons(start, domain.size))
        if domain.conflict >= 0 and step_of(domain.conflict):
            steps.append(step_of(domain.conflict))
        return steps

    def hints(self) -> list[int]:
        if self.rooted and not self._root:
            units = self.sides.form.decode(self.domain.since(0)[: self.rooted])
            self._root = [self.proof.rup((units, [1] * len(units), len(units)))]
        return self._root + self.reasons()

    def refute(self, literals: Iterable[int] = ()) -> int:
        """The step of the clause against the decisions and these, which have emptied the domain."""
        negations = self.sides.form.decode([each ^ 1 for each in literals])
        self.last = self.proof.clause(self.clause + negations, self.hints())
        return self.last

    def take_root(self) -> None:
        """The whole domain has become units of the proof."""
        self.undo(0)
        self.proof.retire(self._root)
        self.rooted, self._root = self.domain.size, []

    def bound(self, certificate: Certificate, cost: int) -> int:
        """The step for `raise_bound`, where the certificate shows this narrow cost at the root."""
        proof, form = self.proof, self.sides.form
        (_, scale), *multipliers = certificate.sides()
        terms = self._terms(multipliers)
        if self.rooted:
            terms.append((self.hints()[0], 2 * int(max(map(abs, certificate.reduced_costs()))) + 1))
        weights = list(form.objective.weights)
        total = proof.combine(terms)
        narrow = divided(proof, total, (form.columns[: len(weights)], weights, cost), scale)
        wide = proof.combine([(narrow, form.objective.divisor * form.residual.step)])
        step = proof.bound(form.residual.problem, wide)
        proof.delete((total, narrow, wide))
        return step

    def close(self) -> None:
        """The program is done with."""
        self.take_root()
        self.proof.retire(self.sides.owned)

    def _terms(self, multipliers: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        """To leave out a side that always holds only strengthens the sum."""
        sides = self.sides
        return [(step, factor) for side, factor in multipliers if factor and (step := sides[side])]
