"""What minisatp+ prints and counts as a run goes on."""

from optbase.plugin.host import COUNTERS
from optbase.portfolio.listener import Listener

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.portfolio.shared import Reason, Shared, Tally
    from optbase.sat.engine import Engine

_BASES_SHOWN = 10  # without -v2


class Report(Listener):
    shared: "Shared"

    def __init__(self, host: "Host") -> None:
        self._host = host
        self._verbosity = int(host.option("verbosity"))
        self._first_only = host.option("command") == "first"
        self._counts = bool(host.option("stats"))
        self._bases_shown = 0
        self._bound: int | None = None  # not yet shown

    def solution(self, model: bytes, value: int) -> None:
        statements = self.shared.statements
        objective = str(self.shared.as_read(value)) if statements.has_objective else ""
        self._host.found_solution(objective.encode(), statements.model_text(model))
        self.shared.stopped = self._first_only

    def bound(self, value: int, reason: "Reason") -> None:
        self._bound = value

    def turn(self, search: str, tally: "Tally") -> None:
        shared = self.shared
        if self._bound is not None and self._verbosity >= 1 and not shared.exhausted:
            side = "upper" if shared.statements.maximises else "lower"
            self._host.comment(f"{side} bound {shared.as_read(self._bound)}")
        self._bound = None
        for name in tally.__slots__ if self._counts else ():
            self._host.statistic(f"{search}_{name}".encode())[0] = min(getattr(tally, name), 2**62)

    def presolved(self, counts: dict[str, int]) -> None:
        for name, count in counts.items() if self._counts else ():
            self._host.statistic(f"presolve_{name}".encode())[0] = count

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
        if self._verbosity >= 1:
            from time import process_time

            for name in COUNTERS:
                self._host.comment(f"{name:22}: {engine.counters()[name] if engine else 0}")
            self._host.comment(f"{'CPU time':22}: {process_time():g} s")
