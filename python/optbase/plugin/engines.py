"""The SAT engine that the command line names."""

from optbase.portfolio.shared import COUNTERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from optbase.plugin.host import Host
    from optbase.sat.engine import Engine


class HostEngine:
    """MiniSat, SatELite, or the buffer of an export. None of them reports cores or units."""

    can_pause = False

    def __init__(self, host: "Host") -> None:
        self._host = host
        self._assumptions: Sequence[int] = ()
        self._counters = dict.fromkeys(COUNTERS, 0)

    def add_clauses(self, literals: "bytes | Sequence[int]", variables: int) -> None:
        self._host.add_clauses(literals, variables)

    def set_phases(self, literals: "Sequence[int]", forced: bool) -> None:
        self._host.set_phases(literals)

    def follow(self, model: bytes, forced: bool) -> None:
        self._host.set_phases([v if value else -v for v, value in enumerate(model, 1)])

    def solve(
        self,
        assumptions: "Sequence[int]",
        propagations: int | None,
        poll: "Callable[[], None] | None" = None,
    ) -> bool:
        self._assumptions = assumptions
        satisfiable, self._counters = self._host.solve(assumptions)
        return satisfiable

    def model(self, variables: int) -> bytes:
        return self._host.model(variables)

    def core(self) -> list[int]:
        return list(self._assumptions)

    def take_units(self, variables: int) -> list[int]:
        return []

    def take_binaries(self, variables: int) -> list[int]:
        return []

    def counters(self) -> dict[str, int]:
        return self._counters


def make_engine(host: "Host", variables: int, seed: int) -> "Engine":
    """An engine that has the problem's variables."""
    compact = host.option("encoding") == "compact"
    if host.option("engine") != "cadical":
        host.declare(variables)
        return HostEngine(host)

    from optbase.sat.cadical import Cadical

    class CountingCadical(Cadical):
        def add_clauses(self, literals: "bytes | Sequence[int]", variables: int) -> None:
            super().add_clauses(literals, variables)
            host.count_clauses(literals)
            host.statistic(b"variables")[0] = variables

    # The host counts what its own encoders make.
    engine = CountingCadical(seed) if compact and host.option("stats") else Cadical(seed)
    engine.add_clauses([], variables)
    return engine
