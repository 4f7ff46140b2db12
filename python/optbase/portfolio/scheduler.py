"""One flat scheduler: the search with the least work for its priority runs next."""

from optbase.portfolio.listener import SOLVE_TIMER
from optbase.portfolio.shared import Shared, Tally
from optbase.searches import SEARCHES
from optbase.tuning import (
    MOST_PRESOLVE_WORK,
    PRESOLVE_RESTART,
    PRESOLVE_WAIT,
    PRESOLVE_WORK,
    PRESOLVE_WORK_PER_TERM,
    TURN,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from optbase.portfolio.options import Options
    from optbase.sat.cnf import Cnf
    from optbase.searches.search import Search

_MOST_WORK = 10**18  # the size announced for a forced encoding may be too large for a float


class Scheduler:
    """Each turn advances a search's clock by its work over its priority (stride scheduling).

    So a change of priority shares out the work to come, and makes no search catch up.
    If it `presolves`, the early searches go first, for long enough to make that a small part.
    """

    def __init__(self, shared: Shared, names: "Iterable[str]", presolves: bool = False) -> None:
        self._shared = shared
        self._clocks = {name: float(SEARCHES[name].head_start) for name in names}
        self._searches: dict[str, Search] = {}
        self.tallies = {name: Tally() for name in self._clocks}
        terms = shared.problem.constraints.terms
        allowance = min(MOST_PRESOLVE_WORK, PRESOLVE_WORK + PRESOLVE_WORK_PER_TERM * terms)
        self._allowance = allowance if presolves and allowance > 15 * terms else 0
        self._work = 0
        self._waiting: set[str] = set()  # have been passed over since any ran

    @property
    def finished(self) -> bool:
        return self._shared.settled or not self._clocks

    def priority(self) -> float:
        """That of all the searches that have started and not retired."""
        return sum([search.priority() for search in self._searches.values()])

    def run(self) -> None:
        while not self.finished:
            self.turn()

    def close(self) -> None:
        """Frees the searches now. They are in cycles, and the collector cannot see their size."""
        for search in self._searches.values():
            vars(search).clear()
        vars(self._shared).pop("oracle", None)

    def turn(self, work: int = TURN) -> int:
        """Runs one search for about this much work, and returns what it spent."""
        shared, clocks = self._shared, self._clocks
        shared.listener.poll()
        shared.listener.switch_timer(SOLVE_TIMER)
        ready = [name for name in clocks if SEARCHES[name].is_early or not self._allowance]
        if self._allowance and (not ready or self._work >= PRESOLVE_WAIT * self._allowance):
            return self._presolve()
        name = min(ready, key=clocks.__getitem__)
        shared.tally = tally = self.tallies[name]
        if name not in self._searches:
            self._searches[name] = SEARCHES[name].start(shared)
        search = self._searches[name]
        if not search.is_ready():
            return self._pass_over(name, ready)
        self._waiting.clear()
        search.synchronise()
        spent = 0 if shared.settled else min(max(1, search.run(work)), _MOST_WORK)
        tally.work += spent
        self._work += spent
        shared.listener.turn(name, tally)
        priority = 0.0 if shared.settled else search.priority()
        if priority > 0:
            clocks[name] += spent / priority
        else:
            del clocks[name], self._searches[name]
        return spent

    def _pass_over(self, name: str, ready: list[str]) -> int:
        """Until after the next search. If all wait, they retire."""
        self._waiting.add(name)
        others = [self._clocks[other] for other in ready if other not in self._waiting]
        if others:
            self._clocks[name] = min(others) * (1 + 1e-9) + TURN
        else:
            self._clocks.clear()
        return 1

    def _presolve(self) -> int:
        shared, terms = self._shared, self._shared.problem.constraints.terms
        shared.tally = Tally()
        counts, self._allowance = shared.presolve(self._allowance), 0
        shared.listener.presolved(counts)
        if shared.problem.constraints.terms < PRESOLVE_RESTART * terms:
            while self._searches:
                vars(self._searches.popitem()[1]).clear()
        return counts["work"]


def portfolio(
    shared: Shared, options: "Options", make_cnf: "Callable[[], Cnf]", can_pause: bool = True
) -> Scheduler:
    """The searches that the options name. `make_cnf` is called when one first needs SAT."""
    from optbase.searches.oracle import Oracle

    shared.oracle = Oracle(shared, options, make_cnf)
    return Scheduler(shared, options.searches(can_pause), options.presolve)
