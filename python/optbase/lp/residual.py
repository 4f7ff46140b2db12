"""The residual problem: what the literals that are fixed so far leave of the shared one."""

from __future__ import annotations

from math import gcd

from optbase.problem.normalise import normalise
from optbase.tuning import LARGEST_RELAXED_ROWS, LARGEST_RELAXED_TERMS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from optbase.portfolio.shared import Shared
    from optbase.problem.problem import Problem
    from optbase.problem.store import Store
    from optbase.searches.search import Steps

    # A constraint in normal form with both bounds given: one without an upper bound has the sum.
    Range: TypeAlias = tuple[list[int], list[int], int, int]


class Residual:
    """Minimise `problem.offset + step * sum(costs[literal] * literal)` over `problem`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.constraints = problem, problem.constraints
        literals, coefficients = problem.objective
        self.step = gcd(*coefficients) or 1
        self.costs = dict(zip(literals, [each // self.step for each in coefficients], strict=True))

    def value(self, cost: int) -> int:
        """The objective's value for a sum of costs."""
        return self.problem.offset + self.step * cost

    def allowance(self, cutoff: int) -> int:
        """The greatest sum of costs whose value is below `cutoff`."""
        return (cutoff - 1 - self.problem.offset) // self.step


def is_small_enough(problem: Problem) -> bool:
    store = problem.constraints
    return len(store) <= LARGEST_RELAXED_ROWS and store.terms <= LARGEST_RELAXED_TERMS


def work_to_normalise(problem: Problem, fixed: list[int]) -> int:
    store, literals = problem.constraints, len(problem.objective[0]) + len(problem.fixed)
    return 2000 + 4 * store.terms + 30 * len(store) + 15 * (literals + len(fixed))


def propagate(shared: Shared, problem: Problem) -> Steps[Problem]:
    """Normalise constraints that hold for all improving solutions, and report what they force."""
    yield work_to_normalise(problem, shared.fixed)
    known = len(problem.fixed) + len(shared.fixed)
    rest = normalise(problem, shared.fixed)
    if rest.refuted:
        shared.take_bound_of(rest)
    for literal in rest.fixed[known:]:
        if not shared.settled:
            shared.fix(literal)
    yield 40 * max(0, len(rest.fixed) - known)
    return rest


def residual_of(shared: Shared) -> Steps[Residual]:
    problem = (yield from propagate(shared, shared.problem)) if shared.fixed else shared.problem
    shared.take_bound_of(problem)
    if not (len(problem.constraints) or shared.settled):
        shared.offer(shared.complete(()))
    yield 15 * len(problem.objective[0])
    return Residual(problem)


def read_range(store: Store, constraint: int) -> Range:
    literals, weights, lower, upper = store.row(constraint)
    return literals, weights, lower or 0, sum(weights) if upper is None else upper


def read_ranges(store: Store) -> Steps[list[Range]]:
    rows = []
    for constraint in range(len(store)):
        rows.append(read_range(store, constraint))
        yield 100 + 4 * len(rows[-1][0])
    return rows


def equalities(store: Store) -> list[int]:
    *_, lowers, uppers = store.buffers()
    alike = [row for row, lower in enumerate(lowers) if lower == uppers[row]]  # or both are wide
    return [row for row in alike if len(set(store.row(row)[2:])) == 1]


def shortfall(row: Range) -> tuple[dict[int, int], int]:
    """A row with one side as (costs, allowance): its false literals may weigh only so much."""
    literals, weights, lower, upper = row
    return {-each: weight for each, weight in zip(literals, weights, strict=True)}, upper - lower
