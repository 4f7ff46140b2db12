"""Closing in from above: ask for a solution some way below the best one.

The objective is encoded once, and each bound is a few assumptions. The stride doubles while
solutions come, up to half the gap, and shrinks to one when the engine gets stuck.
"""

from optbase.solving.cnf import Cnf
from optbase.solving.engine import WORK_PER_CLAUSE, Engine
from optbase.solving.standing import Standing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

import os
X = os.environ.get

def search_bounds(
    engine: Engine, cnf: Cnf, standing: Standing, terms: dict[int, int], constant: int
) -> "Iterator[int]":
    """`terms` plus `constant` is the objective, perhaps as cores have rewritten it."""
    terms, shift, groups = cnf.groups.regroup(terms)
    constant += shift
    standing.raise_lower(constant)
    yield 0
    plan = cnf.plan_objective(terms, standing.cutoff - 1 - constant, groups)
    if plan is None:
        yield from _encode_each_bound(engine, cnf, standing, terms, constant)
        return
    yield plan.clauses * WORK_PER_CLAUSE
    objective = cnf.add_objective(plan)
    stride, cutoff = 1, None
    while True:
        if cutoff != standing.cutoff:
            cutoff = standing.cutoff
            objective.tighten(cutoff - 1 - constant)
            cnf.flush()
        mode = X("X_PHASE", "best")
        if mode in ("best", "torc"): engine.follow_best(True)
        if mode == "soft": engine.follow_best(False)
        if mode in ("torc", "obj"): engine.favour_objective(True)
        stride = max(1, min(stride, (cutoff - standing.lower + 1) // 2))
        if X("X_STRIDE") == "one": stride = 1
        bound = cutoff - stride
        result = yield from engine.solve(objective.at_most(bound - constant))
        if result:
            stride = 2 * (stride if X("X_STRIDE") else cutoff - standing.cutoff)
        elif result is None:
            stride //= int(X("X_SHRINKSTRIDE", 8))
        else:
            standing.raise_lower(bound + 1)


def _encode_each_bound(
    engine: Engine, cnf: Cnf, standing: Standing, terms: dict[int, int], constant: int
) -> "Iterator[int]":
    cutoff = None
    while True:
        if cutoff != standing.cutoff:
            cutoff = standing.cutoff
            cnf.bound_for_good(terms, cutoff - 1 - constant)
            engine.follow_best(True)
        yield from engine.solve([])
