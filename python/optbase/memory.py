# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""Flat arrays and the count of work, for compiled modules.

Those modules are plain Python; the .pxd file beside each gives Cython the C types. An array is
a pointer when compiled and otherwise a memoryview, which checks every index and stored value.
"""

from __future__ import annotations

import cython  # type: ignore[import-untyped, unused-ignore]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Integers: TypeAlias = memoryview[int]
    Reals: TypeAlias = memoryview[float]


class Arena:
    """Hands out zeroed arrays, which live as long as it does."""

    def __init__(self) -> None:
        self.blocks: list[bytes | bytearray] = []

    def block(self, size: int) -> bytes | bytearray:
        # Unlike a bytearray, a large `bytes` takes no time or memory until its pages are used.
        self.blocks.append(bytes(size or 8) if cython.compiled else bytearray(size or 8))
        return self.blocks[-1]

    def indices(self, count: int) -> Integers:
        """32-bit integers."""
        block = self.block(4 * count)
        if cython.compiled:
            return cython.cast("int *", cython.cast("char *", block))  # type: ignore
        else:
            return memoryview(block).cast("i")

    def integers(self, count: int) -> Integers:
        """64-bit integers."""
        block = self.block(8 * count)
        if cython.compiled:
            return cython.cast("long long *", cython.cast("char *", block))  # type: ignore
        else:
            return memoryview(block).cast("q")

    def wides(self, count: int) -> list[int]:
        """128-bit integers."""
        if cython.compiled:
            block = self.block(16 * count)
            return cython.cast("wide *", cython.cast("char *", block))  # type: ignore
        else:
            return [0] * count

    def reals(self, count: int) -> Reals:
        block = self.block(8 * count)
        if cython.compiled:
            return cython.cast("double *", cython.cast("char *", block))  # type: ignore
        else:
            return memoryview(block).cast("d")


class Meter:
    """Counts ticks: visits to an array entry, of which five make a unit of work."""

    def __init__(self) -> None:
        self.ticks = 0

    def take(self) -> int:
        """The work done since the last call."""
        work = self.ticks // 5 + 1
        self.ticks = 0
        return work
