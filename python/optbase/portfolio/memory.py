"""A limit on resident memory, and which search has taken how much of it."""

import os
from time import monotonic

from optbase.portfolio.interruption import may_interrupt
from optbase.tuning import MEMORY_TO_INTERRUPT, MEMORY_TO_RETIRE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

_TICK = 0.004  # seconds of CPU time, in which Python takes a few MB at most
_COUNTING_PAUSE = 50  # times as long as a count of pages took, until the next


def resident_bytes() -> int:
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:  # not Linux: the peak will do, which macOS gives in bytes
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _private_bytes() -> int:
    """What this process has written to, and shares with no other. 0 if that is not known."""
    try:
        with open("/proc/self/smaps_rollup", "rb") as file:
            return int(file.read().partition(b"Private_Dirty:")[2].split()[0]) << 10
    except (OSError, IndexError):
        return 0


def _trim() -> None:
    from ctypes import CDLL

    if trim := getattr(CDLL(None), "malloc_trim", None):  # glibc's
        trim(0)


class MemoryLimit:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._used = resident_bytes()
        self._alarm = MEMORY_TO_RETIRE * limit
        self.growth: dict[str, int] = {}
        self._owner, self._inherited = os.getpid(), 0
        self._copied, self._next_count = 0, 0.0

    def divide(self, processes: int) -> None:
        """Between so many, which share what is resident now."""
        _trim()  # or each would fill the free room with copies of its own
        self._used = self._inherited = resident_bytes()
        self._limit = self._used + max(0, self._limit - self._used) // processes
        self._alarm = MEMORY_TO_RETIRE * self._limit

    def check(self) -> None:
        """For the middle of a turn."""
        if self._resident() > max(self._alarm, MEMORY_TO_INTERRUPT * self._limit):
            raise MemoryError

    def watch_turns(self) -> None:
        """Checks also where a search does not poll, in this process and in those forked from it.

        It takes a signal for that, so it is for the command only.
        """
        import _signal  # type: ignore[import-not-found]

        def on_tick(_: int, frame: "FrameType | None") -> None:
            if may_interrupt(frame, "optbase.portfolio.scheduler"):
                self.check()

        def start() -> None:
            _signal.setitimer(_signal.ITIMER_VIRTUAL, _TICK, _TICK)

        _signal.signal(_signal.SIGVTALRM, on_tick)
        _signal.siginterrupt(_signal.SIGVTALRM, False)
        os.register_at_fork(after_in_child=start)
        start()

    def charge(self, name: str) -> bool:
        """Puts the growth since the last call down to a search. True if one has to retire."""
        before, self._used = self._used, self._resident()
        self.growth[name] = self.growth.get(name, 0) + self._used - before
        return self._used > self._alarm

    def released(self) -> None:
        """Freed memory may stay resident, but the others then grow into it."""
        _trim()
        self._used = self._resident()
        self._alarm = min(self._limit, max(self._alarm, self._used + self._limit // 50))

    def _resident(self) -> int:
        """In a worker, with its copies of inherited pages, which add nothing to its own size."""
        used = resident_bytes()
        if os.getpid() != self._owner and (start := monotonic()) >= self._next_count:
            self._copied = max(0, _private_bytes() - (used - self._inherited))
            self._next_count = start + _COUNTING_PAUSE * (monotonic() - start)
        return used + self._copied
