"""Runs of the portfolio that follow the first one, with its options and under its limits."""

from optbase.portfolio.listener import Listener
from optbase.portfolio.options import Options
from optbase.portfolio.scheduler import Scheduler, run_portfolio
from optbase.portfolio.shared import Shared, Tally
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from optbase.portfolio.listener import Sorters
    from optbase.problem.problem import Problem
    from optbase.problem.statements import Statements
    from optbase.sat.cnf import Cnf


class _Relay(Listener):
    """Values and bounds are another problem's, so the first run's listener hears none of them."""

    def __init__(self, outer: Listener, ends: "Callable[[Shared], bool]") -> None:
        self._outer, self._ends = outer, ends
        self.shared: Shared | None = None
        self.on_turn: Callable[[str, Tally], None] = lambda *_: None

    def solution(self, model: bytes, value: int) -> None:
        self._ask()

    def turn(self, search: str, tally: Tally) -> None:
        self.on_turn(search, tally)
        self._ask()

    def poll(self) -> None:
        self._outer.poll()

    def switch_timer(self, timer: int) -> None:
        self._outer.switch_timer(timer)

    def out_of_memory(self, searches: list[str]) -> None:
        self._outer.out_of_memory(searches)

    def base(self, cached: bool, proved: bool) -> None:
        self._outer.base(cached, proved)

    def encoded(self, role: str, form: str, sorters: "Sorters | None") -> None:
        self._outer.encoded(role, form, sorters)

    def _ask(self) -> None:
        if self.shared and not self.shared.stopped:
            self.shared.stopped = self._ends(self.shared)


class Runner:
    """Their work is added to `tallies`. `memory` is a limit, in bytes."""

    def __init__(
        self,
        listener: Listener,
        options: Options,
        tallies: dict[str, Tally],
        memory: int | None = None,
    ) -> None:
        self.listener = listener
        self._options, self._tallies, self._memory = options, tallies, memory

    def cnf(self, problem: "Problem", listener: Listener | None = None) -> "Cnf":
        from optbase.sat.cadical import Cadical
        from optbase.sat.cnf import Cnf

        relay = listener or _Relay(self.listener, lambda _: False)
        cnf = Cnf(Cadical(self._options.seed), problem.variables, self._options, relay)
        cnf.require(problem)
        return cnf

    def run(
        self,
        statements: "Statements",
        ends: "Callable[[Shared], bool]",
        worst: int | None = None,
        hint: "Sequence[int]" = (),
    ) -> Shared:
        """`ends` is asked after each solution and each turn. Only a run with a hint is parallel."""
        options, relay = Options(), _Relay(self.listener, ends)
        vars(options).update(vars(self._options))
        options.threads = options.threads if hint else 1
        options.proof_format, options.lead = None, 0
        if not statements.has_objective:
            statements.minimise([], [])  # or soft constraints that do not matter would have a cost
        problem = normalise(linearise(statements))
        relay.shared = shared = Shared(statements, problem, relay, options.seed)
        if worst is not None:
            shared.cutoff = min(shared.cutoff, shared.as_read(worst) + 1)
        scheduler = Scheduler(shared, options.searches(), options.presolve)
        if self._memory:
            from optbase.portfolio.memory import MemoryLimit

            scheduler.memory = MemoryLimit(self._memory)
        added = {name: Tally() for name in scheduler.tallies}
        # After each turn, since a signal may end the process before this run.
        relay.on_turn = lambda name, tally: self._add(name, tally, added[name])
        try:
            shared.start_from(list(hint))
            run_portfolio(scheduler, options, lambda: self.cnf(shared.problem, shared.listener))
        finally:
            scheduler.close()
            relay.shared = None
            for name, tally in scheduler.tallies.items():
                relay.on_turn(name, tally)
        return shared

    def count(self, counters: dict[str, int], seen: dict[str, int]) -> None:
        """Those of the SAT engine that the questions keep between runs."""
        tally = self._tallies.setdefault("questions", Tally())
        tally.follow(counters, seen)
        self.listener.turn("questions", tally)

    def _add(self, name: str, tally: Tally, added: Tally) -> None:
        """What a search's `tally` has beyond `added`, which is brought up to date."""
        if tally.work:
            total = self._tallies.setdefault(name, Tally())
            for key in Tally.__slots__:
                setattr(total, key, getattr(total, key) + getattr(tally, key) - getattr(added, key))
                setattr(added, key, getattr(tally, key))
            self.listener.turn(name, total)
