"""Who searches next: the SAT engine from below or from above, or the relaxations."""

from optbase.solving.cnf import Cnf
from optbase.solving.engine import WORK_PER_CLAUSE, Engine
from optbase.solving.host import Host, Problem
from optbase.solving.standing import Standing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_WORK_TO_PLAN_A_TERM = 300
_HEAD_START = 2_000_000  # for SAT: an easy problem need not even load the relaxations
_FIRST_TURN = 20_000_000  # for cores; later turns double
_ONLY_TURN = 50_000_000  # for the relaxations, before an engine that cannot pause
_LARGEST_SHARE = 0.8
_MOST_WORK = 10**18  # the predicted size of a forced encoding may be too large for a float


def solve_problem(host: Host, problem: Problem) -> None:
    """Returns when no better solution exists than the last one found, or one is enough."""
    standing = Standing(host, problem)
    cnf = Cnf(host, problem)
    sat = _search_with_sat(host, cnf, standing, problem)
    relaxed = None
    share = 0.5 if host.settings.relax else 0.0
    owed: float = -_HEAD_START if host.settings.can_pause else _ONLY_TURN  # to the relaxations
    while not standing.settled:
        if owed <= 0 or not share:
            owed += min(next(sat), _MOST_WORK) * share / (1 - share)
        elif relaxed:
            owed -= relaxed.take_turn()
            share = min(relaxed.promise, _LARGEST_SHARE)
        else:
            from optbase.solving.relaxing import RelaxedSearch

            relaxed = RelaxedSearch(host, cnf, standing, problem)
            owed += _HEAD_START
        standing.show_lower()


def _search_with_sat(host: Host, cnf: Cnf, standing: Standing, problem: Problem) -> "Iterator[int]":
    """Never ends, and must not be resumed once the standing is settled.

    The work of encoding is announced before it is done, so the relaxations may make it needless.
    """
    choices = []
    for row in problem.rows:
        choices.append(cnf.choose(row))
        yield len(row[0]) * _WORK_TO_PLAN_A_TERM
    yield sum([choice.clauses for choice in choices]) * WORK_PER_CLAUSE
    cnf.add(choices)
    del choices
    engine = Engine(host, standing)
    engine.favour_objective(forced=True)
    while not (yield from engine.solve([])):
        engine.favour_objective(forced=False)
    yield from _descend(host.settings.descent, engine, cnf, standing)


def _descend(descent: str, engine: Engine, cnf: Cnf, standing: Standing) -> "Iterator[int]":
    from optbase.solving.bounds import search_bounds
    from optbase.solving.cores import CoreSearch

    objective = cnf.groups.regroup(standing.terms)
    standing.raise_lower(objective.constant)
    yield 0
    from_above = search_bounds(engine, cnf, standing, objective)
    from_below = CoreSearch(engine, cnf, standing, objective).run()
    if descent == "both" and not engine.can_pause:
        descent = "bounds"
    turn = _FIRST_TURN
    while True:
        if descent != "bounds":
            engine.follow_best(forced=False)
            yield from _for_a_while(from_below, turn)
        if descent != "cores":
            yield from _for_a_while(from_above, turn)
        turn *= 2


def _for_a_while(search: "Iterator[int]", work: int) -> "Iterator[int]":
    while work > 0:
        spent = next(search)
        work -= spent
        yield spent
