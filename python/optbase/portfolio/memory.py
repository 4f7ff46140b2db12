"""A limit on resident memory, and which search has taken how much of it."""

import os

from optbase.tuning import MEMORY_TO_INTERRUPT, MEMORY_TO_RETIRE


def resident_bytes() -> int:
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:  # not Linux: the peak will do, which macOS gives in bytes
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


class MemoryLimit:
    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._used = resident_bytes()
        self._alarm = MEMORY_TO_RETIRE * limit
        self.growth: dict[str, int] = {}

    def divide(self, processes: int) -> None:
        """Between so many, which share what is resident now."""
        self._used = resident_bytes()
        self._limit = self._used + max(0, self._limit - self._used) // processes
        self._alarm = MEMORY_TO_RETIRE * self._limit

    def check(self) -> None:
        """For the middle of a turn."""
        if resident_bytes() > max(self._alarm, MEMORY_TO_INTERRUPT * self._limit):
            raise MemoryError

    def charge(self, name: str) -> bool:
        """Puts the growth since the last call down to a search. True if one has to retire."""
        before, self._used = self._used, resident_bytes()
        self.growth[name] = self.growth.get(name, 0) + self._used - before
        return self._used > self._alarm

    def released(self) -> None:
        """Freed memory may stay resident, but the others then grow into it."""
        from ctypes import CDLL

        if trim := getattr(CDLL(None), "malloc_trim", None):  # glibc's
            trim(0)
        self._used = resident_bytes()
        self._alarm = min(self._limit, max(self._alarm, self._used + self._limit // 50))
