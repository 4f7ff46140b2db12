"""Closing in from above: ask for a solution below the best one.

The objective is encoded once, and each bound is a few assumptions. While solutions come easily the
bound leaps, twice as far each time and up to half the gap. Once they do not, it steps by one: near
the optimum, bisection would need several refutations that are each as hard as the last.
"""

from optbase.solving.cnf import Cnf
from optbase.solving.engine import WORK_PER_CLAUSE, Engine
from optbase.solving.groups import GroupedSum
from optbase.solving.standing import Standing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_WORK_FOR_A_LEAP = 2_500_000


def search_bounds(
    engine: Engine, cnf: Cnf, standing: Standing, objective: GroupedSum
) -> "Iterator[int]":
    plan = cnf.plan_objective(objective, standing.cutoff - 1)
    if plan is None:
        yield from _encode_each_bound(engine, cnf, standing, objective)
        return
    yield plan.clauses * WORK_PER_CLAUSE
    sorters = cnf.add_objective(plan)
    stride, cutoff = 1, None
    while True:
        if cutoff != standing.cutoff:
            cutoff = standing.cutoff
            sorters.tighten(cutoff - 1 - objective.constant)
            cnf.flush()
        engine.follow_best(forced=True)
        stride = max(1, min(stride, (cutoff - standing.lower) // 2))
        bound, before = cutoff - stride, engine.spent
        limit = _WORK_FOR_A_LEAP if stride > 1 else None
        result = yield from engine.solve(sorters.at_most(bound - objective.constant), limit)
        if result is False:
            standing.raise_lower(bound + 1)
        easy = result and engine.can_pause and engine.spent - before < _WORK_FOR_A_LEAP
        stride = 2 * (cutoff - standing.cutoff) if easy else 1


def _encode_each_bound(
    engine: Engine, cnf: Cnf, standing: Standing, objective: GroupedSum
) -> "Iterator[int]":
    cutoff = None
    while True:
        if cutoff != standing.cutoff:
            cutoff = standing.cutoff
            cnf.bound_for_good(objective, cutoff - 1)
        engine.follow_best(forced=True)
        yield from engine.solve([])
