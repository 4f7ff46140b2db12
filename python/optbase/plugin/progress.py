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
            parts.append(f"best -  bound {_short(shared, shared.lower_bound)}  gap -")
        else:
            best, bound, (distance, size) = shared.cutoff, shared.lower_bound, shared.gap()
            gap = min(99_999, 10_000 * distance // (size or 1)) / 100
            parts.append(f"best {_short(shared, best)}")
            parts.append(f"bound {_short(shared, bound)}  gap {gap:.2f}%")
        self._host.progress("  ".join([*parts, f"by {self.leader}"]).encode())


def _short(shared: "Shared", value: int) -> str:
    text = shared.statements.value_text(shared.as_read(value))
    sign, digits = "-" * text.startswith("-"), text.lstrip("-").partition(".")[0]
    if len(digits) > _DIGITS:
        return f"{sign}{digits[0]}.{digits[1:7]}e{len(digits) - 1}"
    return text[: _DIGITS + 5]
