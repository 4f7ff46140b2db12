"""What all the runs of a comparison have in common."""

import math
from dataclasses import dataclass

from optbase.compare.errors import CompareError

MEBIBYTE = 1 << 20


@dataclass(frozen=True)
class Settings:
    """A change in any of these but `shuffles` makes every run a new one."""

    timeout: float  # seconds
    memory: int | None = None  # resident MiB of the whole process tree
    plain: bool = False  # give every solver the plain rewriting of each instance
    solve: bool = True
    sizes: bool = True  # measure the CNF that each MiniSat+ configuration exports
    cpu_time: bool = False  # limit and rank by CPU time, and not by the clock
    shuffles: int = 0  # of each instance; only a comparison of bases has any

    def __post_init__(self) -> None:
        if not 0 < self.timeout < math.inf:
            raise CompareError(f"the time limit must be a positive number, not {self.timeout:g}")
        if self.memory is not None and self.memory <= 0:
            raise CompareError(f"the memory limit must be a positive number, not {self.memory}")
        if not (self.solve or self.sizes):
            raise CompareError("with neither solving nor sizes there is nothing to measure")

    @property
    def memory_bytes(self) -> float:
        return math.inf if self.memory is None else self.memory * MEBIBYTE

    @property
    def identity(self) -> tuple[object, ...]:
        """What decides the reuse of a run. Runs stored under the clock have only the first five."""
        first = (self.timeout, self.memory, self.plain, self.solve, self.sizes)
        return (*first, True) if self.cpu_time else first

    @property
    def unit(self) -> str:
        """Of the times that rank the runs."""
        return "CPU seconds" if self.cpu_time else "seconds"

    def __str__(self) -> str:
        parts = [f"{self.timeout:g} s{' of CPU time' * self.cpu_time} a run"]
        if self.memory is not None:
            parts.append(f"{self.memory:,} MiB")
        if self.plain:
            parts.append("plain rewriting")
        if not self.solve:
            parts.append("encoding only")
        return ", ".join(parts)
