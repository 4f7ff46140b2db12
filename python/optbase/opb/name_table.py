# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""Numbers for the names of a text, found without making a string: a dict takes twice as long."""

from optbase.problem import poll
from optbase.problem.store import Integers

_INLINE_BYTES = 7  # A name up to this long is its own key, and so needs no look at the text.


class NameTable:
    """Names are spans of the text, numbered from 0. A slot is a key, and its name's number + 1."""

    def __init__(self, text: bytes) -> None:
        self.text = text
        self.at = text
        self.starts, self.ends = Integers(), Integers()  # of the first mentions
        self.slots = Integers(bytes(16 * 16))
        self.multiplier = (1 << 29) + hash(b"names") % (1 << 29) | 1  # so no file plans collisions
        self.key = 0  # of the last name that was looked for
        self.last, self.is_in_order = 0, False  # Lists tend to repeat the order of first mention.

    def name(self, number: int) -> bytes:
        return self.text[self.starts.at[number] : self.ends.at[number]]

    def find(self, start: int, end: int) -> int:
        """Its number, or -1."""
        number: int = self.slots.at[self._slot(start, end) + 1] - 1
        return number

    def enter(self, start: int, end: int) -> int:
        """Its number, which is the next one if it is new."""
        if (
            self.is_in_order
            and self.last + 1 < self.starts.size
            and self._is(self.last + 1, start, end)
        ):
            self.last += 1
            return self.last
        slot = self._slot(start, end)
        number: int = self.slots.at[slot + 1] - 1
        if number < 0:
            number = self.starts.size
            self.starts.push(start)
            self.ends.push(end)
            self.slots.at[slot], self.slots.at[slot + 1] = self.key, number + 1
            if 3 * self.starts.size > self.slots.size:
                self._double()
        self.is_in_order, self.last = 0 <= number - self.last <= 1, number
        return number

    def _slot(self, start: int, end: int) -> int:
        """That of the name, or the free one where it belongs. A long name has a negative key."""
        key, slots = 1, self.slots
        for offset in range(start, end):
            key = (self._mixed(key) if key >> 8 * _INLINE_BYTES - 2 else key) << 8 | self.at[offset]
        self.key = key = key if end - start <= _INLINE_BYTES else ~key
        slot = 2 * self._mixed(key) & (slots.size - 1)
        while slots.at[slot + 1]:
            if slots.at[slot] == key and (key > 0 or self._is(slots.at[slot + 1] - 1, start, end)):
                break
            slot = (slot + 2) & (slots.size - 1)
        return slot

    def _mixed(self, key: int) -> int:
        """31 bits that depend on all of the key's."""
        code = (key & 0x7FFFFFFF) * self.multiplier
        code = ((code ^ code >> 31 ^ key >> 31) & 0x7FFFFFFF) * self.multiplier
        return (code ^ code >> 29) & 0x7FFFFFFF

    def _is(self, number: int, start: int, end: int) -> bool:
        first, same = self.starts.at[number], 0
        if self.ends.at[number] - first != end - start:
            return False
        while start + same < end and self.at[first + same] == self.at[start + same]:
            same += 1
        return start + same == end

    def _double(self) -> int:
        before, self.slots = self.slots, Integers(bytes(16 * self.slots.size))
        for source in range(0, before.size, 2):
            if source & 0x3FFFF == 0:
                poll()
            if before.at[source + 1]:
                slot = 2 * self._mixed(before.at[source]) & (self.slots.size - 1)
                while self.slots.at[slot + 1]:
                    slot = (slot + 2) & (self.slots.size - 1)
                self.slots.at[slot] = before.at[source]
                self.slots.at[slot + 1] = before.at[source + 1]
        return 0
