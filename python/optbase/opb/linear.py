"""A problem as linear constraints and an objective to minimise.

Products, `!=` and soft constraints take helper variables. The problem's variables determine every
helper, so models correspond one to one. Mirrors patches/src/reader/linearise.cpp.
"""

from collections.abc import Iterable
from typing import NamedTuple, cast

from optbase.opb.problem import HOLDS, Constraint, Problem, Sum, Term

LinearSum = dict[int, int]
"""The coefficient of each literal: none is zero, and no variable occurs twice."""


class LinearConstraint(NamedTuple):
    left: LinearSum
    relation: str  # ">=", "<=" or "="
    bound: int


class LinearProblem:
    """Helpers are numbered after the used variables. `objective` plus `offset` is the problem's
    objective value, negated for `max:`."""

    def __init__(self, problem: Problem) -> None:
        self.variable_count = problem.used_variable_count
        self.constraints: list[LinearConstraint] = []
        self.objective: LinearSum | None = None
        self.offset = 0
        self._products: dict[tuple[int, ...], int] = {}
        self._costs: list[tuple[int, int]] = []
        if problem.objective is not None:
            sign = -1 if problem.maximises else 1
            terms, constant = self._linear(problem.objective)
            self.objective = {literal: sign * c for literal, c in terms.items()}
            self.offset = sign * constant
        for constraint in problem.constraints:
            self._add(constraint)
        if problem.soft:
            self.objective, constant = _merged(self._costs)
            self.offset += constant
            if problem.top_cost is not None:
                self._emit(self.objective, "<=", problem.top_cost - 1 - self.offset)

    def _emit(self, left: LinearSum, relation: str, bound: int) -> None:
        self.constraints.append(LinearConstraint(left, relation, bound))

    def _new_helper(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def _linear(self, written: Sum) -> tuple[LinearSum, int]:
        if tuple in map(type, written.terms) or 0 in written.coefficients:
            pairs = zip(written.terms, written.coefficients, strict=True)
            return _merged([(self._literal(term), c) for term, c in pairs if c])
        literals = cast(list[int], written.terms)
        if len(set(map(abs, literals))) < len(literals):
            return _merged(zip(literals, written.coefficients, strict=True))
        return dict(zip(literals, written.coefficients, strict=True)), 0

    def _literal(self, term: Term) -> int:
        """A literal equal to the term, or 0 for a product that is always false."""
        if isinstance(term, int):
            return term
        factors = tuple(sorted(set(term)))
        if len(factors) == 1:
            return factors[0]
        if len(set(map(abs, factors))) < len(factors):
            return 0
        if factors not in self._products:
            helper = self._products[factors] = self._new_helper()
            for factor in factors:
                self._emit({-helper: 1, factor: 1}, ">=", 1)
            self._emit({helper: 1} | {-factor: 1 for factor in factors}, ">=", 1)
        return self._products[factors]

    def _add(self, constraint: Constraint) -> None:
        if constraint.weight == 0:
            return
        left, constant = self._linear(constraint.left)
        relation, bound = constraint.relation, constraint.bound - constant
        if relation == ">":
            relation, bound = ">=", bound + 1
        elif relation == "<":
            relation, bound = "<=", bound - 1
        if constraint.weight is not None:
            self._add_soft(left, relation, bound, constraint.weight)
        elif relation == "!=":
            self._split(left, bound - 1, bound + 1)
        else:
            self._emit(left, relation, bound)

    def _add_soft(self, left: LinearSum, relation: str, bound: int, weight: int) -> None:
        if len(left) <= 1:
            when_false = 0 if HOLDS[relation](0, bound) else weight
            self.offset += when_false
            for literal, coefficient in left.items():
                when_true = 0 if HOLDS[relation](coefficient, bound) else weight
                self._costs.append((literal, when_true - when_false))
            return
        if relation == "!=":
            self.offset += weight
            weight = -weight
        if relation != "<=":
            self._costs.append((-self._split(left, bound - 1, bound), weight))
        if relation != ">=":
            self._costs.append((self._split(left, bound, bound + 1), weight))

    def _split(self, left: LinearSum, low: int, high: int) -> int:
        """A helper that forces `left <= low` when false and `left >= high` when true."""
        helper = self._new_helper()
        least = sum(c for c in left.values() if c < 0)
        most = sum(c for c in left.values() if c > 0)
        if least < high:
            self._emit(left | {-helper: high - least}, ">=", high)
        if most > low:
            self._emit(left | {helper: low - most}, "<=", low)
        return helper


def _merged(terms: Iterable[tuple[int, int]]) -> tuple[LinearSum, int]:
    """The sum with each variable once, in the polarity it first had, and a constant."""
    merged: LinearSum = {}
    constant = 0
    for literal, coefficient in terms:
        if -literal in merged:
            constant += coefficient
            merged[-literal] -= coefficient
        elif literal:
            merged[literal] = merged.get(literal, 0) + coefficient
    return {literal: c for literal, c in merged.items() if c}, constant
