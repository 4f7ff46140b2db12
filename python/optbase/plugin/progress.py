"""The line that shows, on a terminal, how a run stands."""

from time import monotonic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.plugin.host import Host
    from optbase.portfolio.shared import Shared

_INTERVAL = 0.1  # seconds
_DIGITS = 15  # of a number that is shown whole


class Progress:
    def __init__(self, host: "Host", start: float) -> None:
        self._host, self._start, self._due = host, start, 0.0
        self.leader = "-"  # the search that last improved the value or the bound

    def show(self, shared: "Shared") -> None:
        if (now := monotonic()) < self._due:
            return
        self._due, parts = now + _INTERVAL, [f"{now - self._start:.1f} s"]
        if not shared.statements.has_objective:
            parts.append("no solution yet")
        elif shared.incumbent is None:
            parts.append(f"best -  bound {_short(shared.as_read(shared.lower_bound))}  gap -")
        else:
            best, bound = shared.cutoff, shared.lower_bound
            gap = min(99_999, 10_000 * (best - bound) // max(1, abs(best))) / 100
            parts.append(f"best {_short(shared.as_read(best))}")
            parts.append(f"bound {_short(shared.as_read(bound))}  gap {gap:.2f}%")
        self._host.progress("  ".join([*parts, f"by {self.leader}"]).encode())


def _short(number: int) -> str:
    digits = str(abs(number))
    if len(digits) > _DIGITS:
        digits = f"{digits[0]}.{digits[1:7]}e{len(digits) - 1}"
    return "-" * (number < 0) + digits
