# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""A monotone circuit of AND and OR gates, in which equal gates are one gate.

A wire is a number: FALSE, TRUE, an input, or a gate on two earlier wires. Because equal gates are
found again, constraints over the same literals share whatever their networks have in common.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import poll

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NEVER = FALSE = 0
ALWAYS = TRUE = 1
"""The constant wires. Compiled, FALSE and TRUE are C variables that Python cannot import."""


def _view(buffer: bytearray) -> "Any":
    if cython.compiled:
        return cython.cast(cython.p_int, cython.cast(cython.p_char, buffer))
    else:
        return memoryview(buffer).cast("i")


class Ints:
    """A growing array of C ints, `at[0]` to `at[size - 1]`. Room that is new holds zeros."""

    def __init__(self, contents: bytes = b"", size: int = 0) -> None:
        self._buffer = bytearray(contents or 256)
        self.size, self.room = size, len(self._buffer) >> 2
        self.at = _view(self._buffer)

    def __reduce__(self) -> "tuple[type[Ints], tuple[bytes, int]]":
        return Ints, (bytes(self._buffer), self.size)

    def reserve(self, room: int) -> int:
        """Make `at` valid below `room`. A large array grows in place, and by a quarter."""
        if room > self.room:
            room = max(room, self.room + (self.room >> 2 if self.room >> 16 else self.room))
            if not cython.compiled:
                self.at.release()
            try:
                self._buffer += bytes(4 * (room - self.room))
            finally:
                self.at = _view(self._buffer)
            self.room = room
        return 0

    def push(self, value: int) -> int:
        """Every long loop pushes, so this is where Ctrl-C and the limits get in."""
        if self.size == self.room:
            self.reserve(self.size + 1)
        if self.size & 0xFFFF == 0xFFFF:
            poll()
        self.at[self.size] = value
        self.size += 1
        return 0

    def pop(self) -> int:
        self.size -= 1
        value: int = self.at[self.size]
        return value

    def take(self) -> bytes:
        """The contents in native byte order. The array is left empty."""
        contents = bytes(memoryview(self._buffer)[: 4 * self.size])
        self._buffer = bytearray(256)
        self.size, self.room = 0, 64
        self.at = _view(self._buffer)
        return contents


class Gates:
    """Wire w is an AND if `left[w] < right[w]`, an OR if `left[w] > right[w]`, else no gate.

    `name[w]` is a DIMACS literal that the wire implies, or 0 while it has none.
    """

    def __init__(self) -> None:
        self.left, self.right, self.name, self._table = Ints(), Ints(), Ints(), Ints()
        self._inputs: dict[int, int] = {}
        self._append(0, 0, 0)
        self._append(0, 0, 0)

    def __len__(self) -> int:
        return self.name.size

    def input(self, literal: int) -> int:
        """The wire of a DIMACS literal."""
        wire: int = self._inputs.get(literal, FALSE)
        if not wire:
            wire = self._inputs[literal] = self._append(0, 0, literal)
        return wire

    def inputs(self, literals: "list[int]") -> "list[int]":
        """The wires of several literals."""
        return [self.input(literal) for literal in literals]

    def any_of(self, wires: "list[int]") -> int:
        """The OR of any number of wires."""
        found = FALSE
        for wire in wires:
            found = self.either(found, wire)
        return found

    def around(self, wire: int, steps: "list[tuple[bool, int]]") -> int:
        """`wire` inside a gate with each (is an OR, literal) of `steps`, the first outermost."""
        for is_or, literal in reversed(steps):
            other = self.input(literal)
            wire = self.either(other, wire) if is_or else self.both(other, wire)
        return wire

    def both(self, a: int, b: int) -> int:
        """The AND of two wires."""
        if a > b:
            a, b = b, a
        if a <= TRUE or a == b:
            return FALSE if a == FALSE else b
        left, right = self.left.at[b], self.right.at[b]
        if a in (left, right):
            return b if left < right else a
        return self._gate(a, b)

    def either(self, a: int, b: int) -> int:
        """The OR of two wires."""
        if a > b:
            a, b = b, a
        if a <= TRUE or a == b:
            return TRUE if a == TRUE else b
        left, right = self.left.at[b], self.right.at[b]
        if a in (left, right):
            return a if left < right else b
        return self._gate(b, a)

    def _gate(self, left: int, right: int) -> int:
        if 2 * self.left.size > self._table.room:
            self._rehash()
        slot = self._slot(left, right)
        wire: int = self._table.at[slot]
        if not wire:
            wire = self._table.at[slot] = self._append(left, right, 0)
        return wire

    def _append(self, left: int, right: int, name: int) -> int:
        self.left.push(left)
        self.right.push(right)
        self.name.push(name)
        return self.name.size - 1

    def _slot(self, left: int, right: int) -> int:
        """Where the table holds this gate, or would.

        The first try goes by the later input, which keeps a merge within a few cache lines.
        """
        mask = self._table.room - 1
        slot: int = (2 * left if left > right else 2 * right + 1) & mask
        mixed = left
        mixed = (mixed * 1_000_003 + right) * 1_597_334_677
        step = (mixed >> 13 | 1) & mask
        while True:
            wire = self._table.at[slot]
            if not wire or (self.left.at[wire] == left and self.right.at[wire] == right):
                return slot
            slot = (slot + step) & mask

    def _rehash(self) -> int:
        room = self._table.room
        while room < 3 * self.left.size:
            room *= 2
        self._table = Ints()
        self._table.reserve(room)  # Twice its room or more, so it gets just that: a power of two.
        for wire in range(self.left.size):
            if wire & 0xFFFFF == 0xFFFFF:
                poll()
            if self.left.at[wire]:
                self._table.at[self._slot(self.left.at[wire], self.right.at[wire])] = wire
        return 0
