# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Constraints beyond 32 bits, and bounds on the objective, which tighten in place."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import NARROW
from optbase.problem.pacing import paced
from optbase.problem.store import Integers, Ints
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.trail import Trail

if not cython.compiled:
    from optbase.problem.codes import code, dimacs
    from optbase.searches.cutting_planes.layout import NEVER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.derivation import Derivation


class WideConstraint:
    """Propagated by counting: in 64 bits where no sum can overflow, and else in exact integers.

    Its slack leaves out the literals that the propagator has reported false.
    """

    def __init__(
        self, trail: Trail, identity: int, terms: list[tuple[int, int]], degree: int
    ) -> None:
        """`terms` are (coefficient, DIMACS literal), largest first, none of them assigned."""
        self.trail, self.identity, self.degree = trail, identity, degree
        self.literals, self.coefficients = Ints(), Integers()
        total = sum([coefficient for coefficient, _ in paced(terms)])
        for coefficient, literal in paced(terms):
            self.literals.push(code(literal))
            self.coefficients.append(coefficient)
        self.is_exact = total >= NARROW // 2
        self.exact_slack = total - degree
        self.is_exact = self.is_exact or abs(degree) >= NARROW // 2
        self.slack = 0 if self.is_exact else total - degree
        self.cursor, self.epoch = 0, -1
        self.fixed_terms: Derivation | None = None  # the steps that took those out of it

    def tighten(self, identity: int, amount: int) -> int:
        """Raises the degree, at the root."""
        if self.is_exact:
            self.exact_slack -= amount
        else:
            self.slack -= min(amount, self.slack + 1)  # below 0, it is never read again
        self.identity = identity
        self.degree += amount
        return 0

    def count(self, term: int, sign: int) -> bool:
        """Adds or subtracts a coefficient, and says whether the constraint may propagate."""
        if self.is_exact:
            self.trail.ticks += 40
            self.exact_slack += sign * self.coefficients.get(term)
            return bool(self.exact_slack < self.coefficients.get(0))
        self.slack += sign * self.coefficients.at[term]
        return bool(self.slack < self.coefficients.at[0])

    def is_violated(self) -> bool:
        return self.exact_slack < 0 if self.is_exact else self.slack < 0

    def next_forced(self, epoch: int) -> int:
        """An unassigned literal that it forces, or 0. `epoch` changes when any is unassigned."""
        when, literals = self.trail.when.at, self.literals.at
        first = self.cursor if epoch == self.epoch else 0
        term, forced = first, 0
        while not forced and term < self.literals.size:
            if self.is_exact:
                if self.coefficients.get(term) <= self.exact_slack:
                    break
            elif self.coefficients.at[term] <= self.slack:
                break
            if when[literals[term]] == NEVER and when[literals[term] ^ 1] == NEVER:
                forced = literals[term]
            term += 1
        self.trail.ticks += (term - first + 1) * (20 if self.is_exact else 1)
        self.cursor, self.epoch = term, epoch
        return forced

    def explain(self, into: Inequality, position: int, forced: int) -> int:
        """Gives it, or a narrower consequence that is as much a conflict, or a reason."""
        into.start(self.identity, self.literals.size)
        for term in range(into.size):
            into.literals.at[term] = self.literals.at[term]
            into.coefficients.at[term] = self.coefficients.at[term]
        if self.is_exact:
            self._narrow(into, position, forced)
        else:
            into.degree = self.degree
        return into.settle(position)

    def _narrow(self, into: Inequality, position: int, forced: int) -> int:
        """Weakens the literals that are not false to multiples of a divisor, and divides."""
        when, literals, size = self.trail.when.at, self.literals.at, self.literals.size
        self.trail.ticks += 150 * size
        steps = into.steps
        most, degree = NARROW // 2 // (size + 1), self.degree
        weights = [self.coefficients.get(term) for term in range(size)]
        divisor = 0
        for term in range(size):
            if literals[term] == forced:
                divisor = weights[term]
            elif not divisor and not forced and not self.trail.is_fixed(literals[term]):
                divisor = weights[term] // (most // size) + 1
        divisor = divisor or 1
        for term in range(size):
            if when[literals[term] ^ 1] >= position:
                weight = weights[term]
                lost = weight if weight // divisor > most // size else weight % divisor
                weights[term], degree = weight - lost, degree - lost
                if steps is not None:
                    steps.axiom(dimacs(literals[term] ^ 1), lost)
        degree = -(-degree // divisor)
        for term in range(size):
            weights[term] = min(degree, -(-weights[term] // divisor))
        if steps is not None:
            steps.divide(divisor)
            steps.saturate()
        if degree > most:  # a conflict by so wide a margin that its false literals alone make one
            for term in range(size):
                if when[literals[term] ^ 1] >= position:
                    if steps is not None:
                        steps.axiom(dimacs(literals[term] ^ 1), weights[term])
                    degree, weights[term] = degree - weights[term], 0
            if steps is not None:
                steps.divide(max(degree, *weights))
            degree, weights = 1, [min(1, weight) for weight in weights]
        for term in range(size):
            into.coefficients.at[term] = weights[term]
        into.degree = degree
        return 0
