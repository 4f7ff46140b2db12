"""Who searches next: the SAT engine from below or from above, or the relaxations."""

from optbase.solving.cnf import Cnf
from optbase.solving.engine import WORK_PER_CLAUSE, Engine
from optbase.solving.host import Host, Problem
from optbase.solving.standing import Standing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

import os
X = os.environ.get
_HEAD_START = 2_000_000  # SAT alone: an easy problem need not even load the relaxations


def solve_problem(host: Host, problem: Problem) -> None:
    """Returns when no better solution exists than the last one found, or one is enough."""
    standing = Standing(host, problem)
    cnf = Cnf(host, problem)
    sat = _search_with_sat(host, cnf, standing, problem)
    relaxed = None
    credit = -_HEAD_START if host.settings.can_pause else 0.0  # work owed to the relaxations
    while not standing.settled:
        if credit <= 0 or not host.settings.relax or (relaxed and not relaxed.promise):
            credit += next(sat) * _ratio(relaxed.promise if relaxed else 0.5)
        elif relaxed:
            credit -= relaxed.take_turn()
        else:
            from optbase.solving.relaxing import RelaxedSearch

            relaxed = RelaxedSearch(host, cnf, standing, problem)
            credit += _HEAD_START
        standing.show_lower()


def _ratio(promise: float) -> float:
    """The relaxations' work for each unit of SAT's."""
    share = min(promise, 0.8)
    return share / (1 - share)


def _search_with_sat(host: Host, cnf: Cnf, standing: Standing, problem: Problem) -> "Iterator[int]":
    """Never ends, and must not go on once the standing is settled."""
    choices = [cnf.choose(row) for row in problem.rows]
    yield sum(choice.clauses for choice in choices) * WORK_PER_CLAUSE
    cnf.add(choices)
    engine = Engine(host, standing)
    engine.favour_objective(forced=True)
    while not (yield from engine.solve([])):
        engine.favour_objective(forced=False)
    from optbase.solving.bounds import search_bounds
    from optbase.solving.cores import CoreSearch

    descent = host.settings.descent
    if descent == "bounds" or (descent == "both" and not engine.can_pause):
        yield from search_bounds(engine, cnf, standing, standing.terms, 0)
    cores = CoreSearch(engine, cnf, standing)
    from_below = cores.run()
    engine.follow_best(False)
    if descent == "cores":
        yield from from_below
    turn = int(X("X_TURN", 10_000_000))
    yield from _for_a_while(from_below, turn)
    from_above = search_bounds(engine, cnf, standing, *(cores.objective() if X("X_BOOST", "1") == "1" else (standing.terms, 0)))
    while True:
        turn *= 2
        yield from _for_a_while(from_above, turn)
        engine.follow_best(False)
        yield from _for_a_while(from_below, turn * float(X("X_CORES", 0.5)))


def _for_a_while(search: "Iterator[int]", work: float) -> "Iterator[int]":
    while work > 0:
        spent = next(search)
        work -= spent
        yield spent
