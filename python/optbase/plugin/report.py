"""What minisatp+ prints and counts as a run goes on."""

from posix import isatty
from time import monotonic, process_time

from optbase.plugin.host import COUNTERS
from optbase.portfolio.listener import Listener

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.plugin.questions import Questions
    from optbase.portfolio.memory import MemoryLimit
    from optbase.portfolio.shared import Shared, Tally
    from optbase.sat.engine import Engine

_BASES_SHOWN = 10  # without -v2


class Report(Listener):
    shared: "Shared"
    questions: "Questions | None" = None

    def __init__(self, host: "Host") -> None:
        self._host = host
        self._verbosity = int(host.option("verbosity"))
        self._first_only = host.option("command") == "first"
        self._counts = bool(host.option("stats"))
        self._bases_shown = 0
        self._bound: int | None = None  # not yet shown
        self._start, self._has_improved = monotonic() - process_time(), False
        self._progress = None
        if self._verbosity >= 1 and isatty(2):
            from optbase.plugin.progress import Progress

            self._progress = Progress(host, self._start)
        self.memory: MemoryLimit | None = None
        if megabytes := host.option("memory_limit"):
            from optbase.portfolio import memory

            self.memory = memory.MemoryLimit(min(int(megabytes), 2**40) << 20)

    def solution(self, model: bytes, value: int) -> None:
        statements = self.shared.statements
        objective = (
            statements.value_text(self.shared.as_read(value)) if statements.has_objective else ""
        )
        if self.questions:
            self.questions.solution(model)
        else:
            self._host.found_solution(objective.encode(), statements.model_text(model), b"")
        if objective and self._counts:
            self._host.comment(f"solution {objective} after {monotonic() - self._start:.3f} s")
        self.shared.stopped = self._first_only or bool(self.questions and self.questions.takes_any)
        self._has_improved = True

    def bound(self, value: int, step: int) -> None:
        self._bound, self._has_improved = value, True

    def turn(self, search: str, tally: "Tally") -> None:
        shared = self.shared
        if self._bound is not None and self._verbosity >= 1 and not shared.exhausted:
            side = "upper" if shared.statements.maximises else "lower"
            bound = shared.statements.value_text(shared.as_read(self._bound))
            self._host.comment(f"{side} bound {bound}")
        if self._bound is not None and self.questions:
            self.questions.publish()
        if self._progress and self._has_improved:
            self._progress.leader = search
        self._bound, self._has_improved = None, False
        for name in tally.__slots__ if self._counts else ():
            self._host.statistic(f"{search}_{name}".encode())[0] = min(getattr(tally, name), 2**62)

    def presolved(self, counts: dict[str, int]) -> None:
        for name, count in counts.items() if self._counts else ():
            self._host.statistic(f"presolve_{name}".encode())[0] = count

    def poll(self) -> None:
        if self._progress:
            self._progress.show(self.shared)
        if self.memory:
            self.memory.check()

    def working(self, processes: int) -> None:
        """What is left of the limit on CPU time is spent so many times as fast."""
        from signal import ITIMER_PROF, getitimer, setitimer

        setitimer(ITIMER_PROF, getitimer(ITIMER_PROF)[0] / processes)

    def out_of_memory(self, searches: list[str]) -> None:
        self._host.comment(f"memory is short: going on without {', '.join(searches)}")

    def switch_timer(self, timer: int) -> None:
        self._host.switch_timer(timer)

    def base(self, cached: bool, proved: bool) -> None:
        self._host.statistic(b"bases_cached" if cached else b"bases_searched")[0] += 1
        self._host.statistic(b"bases_unproved")[0] += not proved

    def sorters(self, role: str, terms: int, base: tuple[int, ...]) -> None:
        among_first = role == "objective" or self._bases_shown < _BASES_SHOWN
        if self._verbosity >= (1 if among_first else 2):
            self._bases_shown += 1
            radices = " ".join(map(str, base))
            self._host.comment(f"{role} of {terms} terms as sorters, Base: {radices}")

    def conclude(self, engine: "Engine | None") -> None:
        if self.questions:
            self.questions.publish()
        if self._verbosity >= 1:
            for name in COUNTERS:
                self._host.comment(f"{name:22}: {engine.counters()[name] if engine else 0}")
            self._host.comment(f"{'CPU time':22}: {process_time():g} s")
