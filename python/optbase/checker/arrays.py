# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""Growing arrays. Compiled, `at` is a pointer, which growth may move. Otherwise it is a list."""

import cython  # type: ignore[import-untyped, unused-ignore]

if cython.compiled:
    from cython.cimports.cpython.mem import PyMem_Free, PyMem_Realloc  # type: ignore
    from cython.cimports.libc.string import memset  # type: ignore

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def grown(block: "Any", old: int, new: int, width: int) -> "Any":
    """A block of `old` entries of `width` bytes, extended to `new` with zeros."""
    if cython.compiled:
        larger = cython.cast(cython.p_char, PyMem_Realloc(block, new * width))
        if not larger:
            raise MemoryError
        memset(larger + old * width, 0, (new - old) * width)
        return larger
    else:
        return (block if old else []) + [0] * (new - old)


def release(block: "Any") -> None:
    PyMem_Free(block)


class Ints:
    """32-bit integers: a stack of `size` entries, or a table that `cover` extends with zeros."""

    def __init__(self) -> None:
        self.size = self.room = 0
        if not cython.compiled:
            self.at: Any = []

    def __dealloc__(self) -> None:
        release(self.at)

    def cover(self, room: int) -> int:
        if room > self.room:
            room = max(room, self.room + self.room // 2, 4)
            self.at = cython.cast("int *", grown(self.at, self.room, room, 4))
            self.room = room
        return 0

    def push(self, value: int) -> int:
        if self.size == self.room:
            self.cover(self.size + 2)
        self.at[self.size] = value
        self.size += 1
        return 0


class Lists:
    """A stack for each literal, made when it is first used."""

    def __init__(self) -> None:
        self.lists: list[Any] = []

    def of(self, literal: int) -> Ints:
        while len(self.lists) <= literal:
            self.lists.append(None)
        if self.lists[literal] is None:
            self.lists[literal] = Ints()
        found: Ints = self.lists[literal]
        return found
