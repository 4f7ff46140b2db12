"""One flat scheduler: the search with the least work for its priority runs next."""

import gc

from optbase.portfolio.listener import SOLVE_TIMER
from optbase.portfolio.shared import Shared, Tally
from optbase.searches import SEARCHES
from optbase.tuning import (
    LEAST_LEAD_SOLVING,
    LEAST_PRESOLVE_WORK_PER_TERM,
    MOST_LEAD_ENCODING,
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

    from optbase.portfolio.memory import MemoryLimit
    from optbase.portfolio.options import Options
    from optbase.sat.cnf import Cnf
    from optbase.searches.search import Search

_MOST_WORK = 10**18  # the size announced for a forced encoding may be too large for a float


class Scheduler:
    """Each turn advances a search's clock by its work over its priority (stride scheduling).

    So a change of priority shares out the work to come, and makes no search catch up.
    If it `presolves`, the early searches go first, for long enough to make that a small part.
    """

    gap = 0.0  # relative, at which the run stops
    memory: "MemoryLimit | None" = None
    retires = True  # a search that runs out of memory; or else the caller gets the MemoryError

    def __init__(self, shared: Shared, names: "Iterable[str]", presolves: bool = False) -> None:
        self.shared = shared
        self._clocks = {name: float(SEARCHES[name].head_start) for name in names}
        self._searches: dict[str, Search] = {}
        self.tallies = {name: Tally() for name in self._clocks}
        self.running: str | None = None
        terms = shared.problem.constraints.terms
        allowance = min(MOST_PRESOLVE_WORK, PRESOLVE_WORK + PRESOLVE_WORK_PER_TERM * terms)
        self._allowance = allowance * (
            presolves and allowance > LEAST_PRESOLVE_WORK_PER_TERM * terms
        )
        self._waiting: set[str] = set()  # have been passed over since any ran

    @property
    def is_busy(self) -> bool:
        """Whether a search is left that need not wait."""
        searches = self._searches
        return any([name not in searches or searches[name].is_ready() for name in self._clocks])

    @property
    def finished(self) -> bool:
        return self.shared.settled or not self.is_busy

    def names(self) -> list[str]:
        """Of the searches that have not retired."""
        return list(self._clocks)

    def priority(self) -> float:
        """That of all the searches that have started and not retired."""
        return sum([search.priority() for search in self._searches.values()])

    def keep_only(self, names: list[str]) -> None:
        self._clocks = {name: clock for name, clock in self._clocks.items() if name in names}

    def adopt(self, names: list[str]) -> None:
        """Searches that were another's."""
        now = min(self._clocks.values(), default=0.0)
        self._clocks = dict.fromkeys(names, now) | self._clocks

    def run(self) -> None:
        while not self.finished:
            self.turn()

    def lead(self, work: int) -> None:
        """Runs the searches on SAT alone, for about so much work, encoding included.

        Only solution-improving search bounds the objective by its sorters, so the first half is
        all its own. Then every search starts level, unless the encoding is still to be paid for.
        """
        shared, oracle, clocks = self.shared, self.shared.oracle, self._clocks
        names = [name for name in clocks if SEARCHES[name].asks_oracle]
        oracle.lead = work
        for team, share in ((names[-1:], 0.5), (names, 1.0)):
            while team and team[0] in clocks and not shared.settled:
                encoding = shared.work - oracle.spent
                solving = share * max(work - encoding, LEAST_LEAD_SOLVING * work)
                if encoding > MOST_LEAD_ENCODING * work or oracle.spent >= solving:
                    break
                self.turn(among=team)
            if not oracle.is_encoding:
                clocks.update({n: float(SEARCHES[n].head_start) for n in names if n in clocks})
        oracle.end_lead()
        if names and oracle.is_encoding and not shared.settled and clocks.keys() - names:
            shared.listener.encoding_put_off()

    def restart(self) -> None:
        """Has each search start anew. MiniSat and SatELite cannot, so their searches go on."""
        oracle = vars(self.shared).get("oracle")
        goes_on = oracle and oracle.engine and not oracle.engine.can_pause
        for name in [n for n in self._searches if not (goes_on and SEARCHES[n].asks_oracle)]:
            vars(self._searches.pop(name)).clear()
        if oracle and oracle.engine and not goes_on:
            self.shared.oracle = oracle.anew()

    def close(self) -> None:
        """Frees the searches now. They are in cycles, and the collector cannot see their size."""
        while self._searches:
            vars(self._searches.popitem()[1]).clear()
        vars(self.shared).pop("oracle", None)

    def turn(self, work: int = TURN, among: list[str] | None = None) -> int:
        """Runs one search for about this much work, and returns what it spent."""
        shared, clocks = self.shared, self._clocks
        shared.listener.switch_timer(SOLVE_TIMER)
        due = among or [name for name in clocks if SEARCHES[name].is_early or not self._allowance]
        is_time = not among and shared.work >= PRESOLVE_WAIT * self._allowance
        if self._allowance and (is_time or not due):
            return self.presolve()
        self.running = name = min(due, key=clocks.__getitem__)
        shared.hand_to(name, self.tallies[name])
        try:
            spent: int | None = self._run(name, due, work)
        except MemoryError:
            if shared.is_torn or not self.retires:
                raise
            spent = None  # its frames hold its memory until this block is left
        if spent is None:
            if shared.proof:
                shared.proof.recover()
            self._free_memory(name)
            shared.announce()
        elif self.memory and self.memory.charge(name) and len(clocks) > 1 and not shared.settled:
            self._free_memory(max(clocks, key=self._hunger))
        self.check_gap()
        return 1 if spent is None else spent

    def check_gap(self) -> None:
        shared = self.shared
        if self.gap and shared.incumbent is not None and not shared.exhausted:
            numerator, denominator = self.gap.as_integer_ratio()
            distance, size = shared.gap()
            shared.stopped |= distance * denominator <= numerator * size

    def presolve(self) -> int:
        """Now, unless it is off or done."""
        shared, terms = self.shared, self.shared.problem.constraints.terms
        if not self._allowance or shared.settled:
            return 0
        shared.hand_to("presolve", Tally())
        leader = shared.leader
        counts, self._allowance = shared.presolve(self._allowance), 0
        shared.leader = leader
        shared.listener.presolved(counts)
        if shared.problem.constraints.terms < PRESOLVE_RESTART * terms:
            self.restart()
        return counts["work"]

    def _run(self, name: str, due: list[str], work: int) -> int:
        shared, clocks = self.shared, self._clocks
        shared.listener.poll()
        if name not in self._searches:
            self._searches[name] = SEARCHES[name].start(shared)
        search = self._searches[name]
        if not search.is_ready():  # it is asked again after the next that is
            self._waiting.add(name)
            others = [clocks[other] for other in due if other not in self._waiting]
            clocks[name] = min(others, default=max(clocks.values())) * (1 + 1e-9) + TURN
            return 1
        self._waiting.clear()
        search.synchronise()
        spent = 0 if shared.settled else min(max(1, search.run(work)), _MOST_WORK)
        shared.tally.work += spent
        shared.tally.follow(search.counters(), search.counted)
        shared.work += spent
        if shared.proof:
            shared.proof.publish()
        shared.listener.turn(name, shared.tally)
        priority = 0.0 if shared.settled else search.priority()
        if priority > 0:
            clocks[name] += spent / priority
        else:
            del clocks[name], self._searches[name]
        return spent

    def _sharers(self, name: str) -> list[str]:
        """The searches that hold their memory together with this one."""
        asks = SEARCHES[name].asks_oracle
        return [
            each for each in self._clocks if each == name or (asks and SEARCHES[each].asks_oracle)
        ]

    def _hunger(self, name: str) -> int:
        growth = self.memory.growth if self.memory else {}
        return sum([growth.get(each, 0) for each in self._sharers(name)])

    def _free_memory(self, name: str) -> None:
        """Retires a search, unless it is the last."""
        names = self._sharers(name)
        if len(names) == len(self._clocks) and not self.shared.settled:
            raise MemoryError
        for each in names:
            del self._clocks[each]
            if each in self._searches:
                vars(self._searches.pop(each)).clear()
        if SEARCHES[name].asks_oracle:
            vars(self.shared).pop("oracle", None)
        gc.collect()
        if self.memory:
            self.memory.released()
        self.shared.listener.out_of_memory(names)


def run_portfolio(scheduler: Scheduler, options: "Options", make_cnf: "Callable[[], Cnf]") -> None:
    """`make_cnf` is called when a search first needs SAT."""
    from optbase.searches.oracle import Oracle

    scheduler.shared.oracle, scheduler.gap = (
        Oracle(scheduler.shared, options, make_cnf),
        options.gap,
    )
    if options.lead:
        scheduler.lead(options.lead)
    if options.threads == 1:
        scheduler.run()
        return
    from optbase.portfolio.teams import usable_cpus
    from optbase.portfolio.workers import run_in_parallel

    count = options.threads or usable_cpus()
    if count > 1:
        run_in_parallel(scheduler, options, count)
    else:
        scheduler.run()
