# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""The words of a proof, read from a stream, and the variables that they name."""

import string

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.checker.errors import StepError
from optbase.opb.errors import quote
from optbase.opb.integers import parse_integer

if not cython.compiled:
    from optbase.checker.arrays import grown, release

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# The kind of a word. Any other word of one character has that character's code.
END, NUMBER, NAME, OTHER = 256, 257, 258, 259

_CHUNK_BYTES = 1 << 20
_MAX_VARIABLES = 1 << 29
_ALPHABET = (string.ascii_letters + "_" + string.digits + "[]{}^-").encode()
_DIGITS = bytes(_ALPHABET.find(byte) + 1 for byte in range(256))
_UNDERSCORE = _DIGITS[ord("_")]


class Names:
    """A name of up to ten characters is a number in base 70, which a hash table holds."""

    def __init__(self) -> None:
        self.count = 1  # Variable 0 has no name.
        self.long_names: dict[bytes, int] = {}
        self.shift, self.room = 64 - 4, 1 << 4
        if not cython.compiled:
            self.table: Any = []
        self.table = cython.cast("integer *", grown(self.table, 0, 2 * self.room, 8))

    def __dealloc__(self) -> None:
        release(self.table)

    def variable(self, text: "Any", start: int, end: int) -> int:
        """The one that this part of the text names: a new one, if the name is."""
        if end - start > 10:
            variable = self.long_names.setdefault(text[start:end], self.count)
        else:
            key, digits = 0, _DIGITS
            for place in range(start, end):
                key = 70 * key + digits[text[place]]
            slot = self._slot(key)
            if self.table[slot] == 0:
                self.table[slot], self.table[slot + 1] = key, self.count
            variable = self.table[slot + 1]
        if variable == self.count:
            self.count += 1
            if 2 * self.count > self.room:
                self._rehash()
        return variable

    def define(self, name: bytes) -> int:
        return self.variable(name, 0, len(name))

    def _slot(self, key: int) -> int:
        """The last character stays out of the hash, so that names in sequence lie together."""
        mixed = (key // 70 * 0x1E3779B97F4A7C15) & 0x7FFFFFFFFFFFFFFF
        slot = ((mixed >> (self.shift - 1)) + key % 70) & (self.room - 1)
        while self.table[2 * slot] != 0 and self.table[2 * slot] != key:
            slot = (slot + 11) & (self.room - 1)
        return 2 * slot

    def _rehash(self) -> int:
        if self.count > _MAX_VARIABLES:
            raise MemoryError
        old, old_room = self.table, self.room
        self.table = cython.cast("integer *", grown(cython.NULL, 0, 4 * old_room, 8))
        self.shift, self.room = self.shift - 1, 2 * old_room
        for place in range(old_room):
            if old[2 * place] != 0:
                slot = self._slot(old[2 * place])
                self.table[slot], self.table[slot + 1] = old[2 * place], old[2 * place + 1]
        if cython.compiled:
            release(old)
        return 0


class Tokens:
    """The current word has a `kind` and lies from `start` to `end` in a chunk of whole lines.

    In format 1.2 (`by_lines`) the end of a line is a word, and a line that starts with `*` is a
    comment. In format 3.0 a comment runs from `%` to the end of its line, and no number has
    leading zeros.
    """

    def __init__(self, read: "Callable[[int], bytes]", names: Names, by_lines: bool) -> None:
        self.read, self.names, self.by_lines = read, names, by_lines
        self.text = self.rest = b""
        self.at: Any = self.text
        self.start = self.end = self.size = self.value = 0
        self.line, self.kind = 2, ord("\n")  # The header has been read.
        self.is_small = True
        self.starts_line = True

    def _refill(self) -> bool:
        """Returns False at the end of the stream."""
        parts = [self.rest]
        while (chunk := self.read(_CHUNK_BYTES)) and b"\n" not in chunk:
            parts.append(chunk)
        cut = chunk.rfind(b"\n") + 1
        parts.append(chunk[:cut] if chunk or not any(parts) else b"\n")
        self.text, self.rest = b"".join(parts), chunk[cut:]
        self.at, self.size = self.text, len(self.text)
        return self.size > 0

    def advance(self) -> int:
        """Go to the next word, and return its kind."""
        at, place = self.at, self.end
        while True:
            if place == self.size:
                if not self._refill():
                    self.start = self.end = 0
                    self.kind = END
                    return END
                at, place = self.at, 0
            byte = at[place]
            if byte == ord("\n"):
                self.line += 1
                self.starts_line = True
                if self.by_lines:
                    break
            elif byte == (ord("*") if self.by_lines else ord("%")):
                if self.by_lines and not self.starts_line:
                    break
                while at[place + 1] != ord("\n"):
                    place += 1
            elif byte not in b" \t\r":
                self.starts_line = False
                break
            place += 1
        self.start = place
        if byte in b";:\n":
            self.end, self.kind = place + 1, byte
        else:
            self.kind = self._word_kind(at, place)
        return self.kind

    def _word_kind(self, at: "Any", start: int) -> int:
        place, digits = start + (at[start] in b"+-~"), _DIGITS
        first, kind, value = place, OTHER, 0
        if ord("0") <= at[first] <= ord("9") and at[start] != ord("~"):
            while ord("0") <= at[place] <= ord("9"):
                if place - first < 18:
                    value = 10 * value + at[place] - ord("0")
                place += 1
            self.value = -value if at[start] == ord("-") else value
            self.is_small = place - first <= 18
            if at[first] != ord("0") or place == first + 1 or self.by_lines:
                kind = NUMBER
        elif 0 < digits[at[first]] <= _UNDERSCORE - self.by_lines and at[start] not in b"+-":
            while digits[at[place]]:
                place += 1
            kind = NAME if place - first > 1 else OTHER
        while at[place] not in b" \n;:\t\r" and (self.by_lines or at[place] != ord("%")):
            place, kind = place + 1, OTHER
        self.end = place
        found: int = at[start] if kind == OTHER and place == start + 1 else kind
        return found

    def word(self) -> bytes:
        return self.text[self.start : self.end]

    def take_word(self) -> bytes:
        word = self.word()
        self.advance()
        return word

    def skip(self, kind: int) -> bool:
        """Pass the word if it is of this kind."""
        if self.kind != kind:
            return False
        self.advance()
        return True

    def skip_word(self, word: bytes) -> bool:
        if self.end - self.start != len(word) or self.word() != word:
            return False
        self.advance()
        return True

    def expect(self, word: bytes) -> int:
        if not self.skip_word(word):
            raise self.unexpected(quote(word))
        return 0

    def expect_last(self, phrase: bytes) -> int:
        """The phrase, spaced just so, and a `;`. Only white space may follow: no comment."""
        if not self.text.startswith(phrase, self.start):
            raise self.unexpected(f'"{phrase.decode()}"')
        for word in phrase.split():
            self.expect(word)
        if self.kind != ord(";"):
            raise self.unexpected('";"')
        while not self.text[self.end :].strip(b" \t\r\n"):
            self.end = 0
            if not self._refill():
                return 0
        raise StepError("the file goes on after the end of the proof")

    def refuse_needless_sign(self) -> int:
        """In format 3.0 an id, a count or an operand is never spelled like `+5` or `-0`."""
        has_sign = self.kind == NUMBER and self.at[self.start] in b"+-"
        if has_sign and self.value >= 0 and not self.by_lines:
            raise self.unexpected("a number without a sign")
        return 0

    def number(self) -> int:
        if self.kind != NUMBER:
            raise self.unexpected("an integer")
        value = self.value if self.is_small else parse_integer(self.word().lstrip(b"+"))
        self.advance()
        return value

    def literal(self) -> int:
        if self.kind != NAME:
            raise self.unexpected("a literal")
        negated = self.at[self.start] == ord("~")
        literal: int = 2 * self.names.variable(self.at, self.start + negated, self.end) + negated
        self.advance()
        return literal

    def unexpected(self, wanted: str) -> StepError:
        found = {END: "the end of the file", ord("\n"): "the end of the line"}.get(self.kind)
        return StepError(f"expected {wanted}, found {found or quote(self.word())}")
