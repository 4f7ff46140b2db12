"""The reader of MPS, free or fixed (docs/formats.md)."""

import re
from collections.abc import Callable
from io import BytesIO

from optbase.opb.decimals import Number
from optbase.opb.errors import InputError, quote
from optbase.opb.program import INFINITE, Column, Program, Row
from optbase.problem import poll

_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_INFINITY = re.compile(rb"([+-]?)inf(?:inity)?", re.IGNORECASE)
_SENSES = {b"MIN": False, b"MINIMIZE": False, b"MAX": True, b"MAXIMIZE": True}
_READERS = {
    b"NAME": "_name",
    b"OBJSENSE": "_sense",
    b"OBJNAME": "_objective_name",
    b"ROWS": "_row",
    b"LAZYCONS": "_row",
    b"USERCUTS": "_row",
    b"COLUMNS": "_entries",
    b"RHS": "_row_values",
    b"RANGES": "_row_values",
    b"BOUNDS": "_bound",
    b"INDICATORS": "_indicator",
}
_SECTIONS = tuple(_READERS)
_WITH_A_VALUE, _WITHOUT = {b"UP", b"LO", b"FX", b"UI", b"LI"}, {b"FR", b"MI", b"PL", b"BV"}
_BOUNDS = _WITH_A_VALUE | _WITHOUT
_STAR = ord("*")
_NO_PAIRS = "expected one or two pairs of a row and a number"


def parse_mps(text: bytes, source: str) -> Program:
    """Fields are told apart by blanks, or if that fails by their columns: names may hold spaces."""
    free = _Parser(Program(text, source), False)
    try:
        return free.parse()
    except InputError as error:
        fixed = _Parser(Program(text, source), True)
        try:
            return fixed.parse()
        except InputError as other:
            raise (other if fixed.offset > free.offset else error) from None


class _Parser:
    def __init__(self, program: Program, is_fixed: bool) -> None:
        self.program, self.is_fixed = program, is_fixed
        self.offset, self.text, self.line = 0, b"", 0  # of the line that is being read
        self.section = b""
        self.read: Callable[[list[bytes]], None] = self._unknown  # a line of that section
        self.rows: dict[bytes, Row] = {}
        self.kinds: list[bytes] = []  # of the rows
        self.goal: bytes | None = None
        self.sides: dict[bytes, dict[bytes, Number]] = {b"RHS": {}, b"RANGES": {}}
        self.sets: dict[bytes, bytes] = {}
        self.numbers = program.numbers
        program.maximises = program.text.startswith(b"*SENSE:Maximize")  # all that PuLP says
        self.in_integers = False
        self.is_binary: set[Column] = set()  # integers that no bound has been given for

    def parse(self) -> Program:
        """A line that is indented and has several words is data: most take only that test."""
        is_free, offset = not self.is_fixed, 0
        for line, text in enumerate(BytesIO(self.program.text), 1):
            self.offset, self.text, self.line, words = offset, text, line, text.split()
            offset += len(text)
            if len(words) > 1 and text[0] in b" \t" and words[0][0] != _STAR and is_free:
                self.read(words)
            elif words and words[0][0] != _STAR and self._read_any(words):
                return self._finish()
            if not line & 0xFFF:
                poll()
        self.offset, self.text = len(self.program.text), b""
        raise self._error(b"", "the file ends without ENDATA")

    def _read_any(self, words: list[bytes]) -> bool:
        """A line that may start a section, or has fixed fields. True at the last."""
        first, at_margin = words[0].upper(), not self.text[:1].isspace()
        if first == b"ENDATA" and len(words) == 1:
            return True
        if first in _SECTIONS and (len(words) == 1 or (at_margin and first in _SECTIONS[:3])):
            self.section, self.read, words = first, getattr(self, _READERS[first]), words[1:]
        elif at_margin and len(words) <= 2 and self.section not in _SECTIONS[:6]:
            self._unknown(words)
        elif self.is_fixed and self.section and self.section not in _SECTIONS[:3]:
            fields = (self.text[start:end].strip() for start, end in _FIXED_FIELDS)
            words = [each for each in fields if each]
        if words:
            self.read(words)
        return False

    def _unknown(self, words: list[bytes]) -> None:
        cause = f"the section {quote(words[0])} is not supported"
        raise self._error(words[0], cause, bool(self.section))

    def _name(self, words: list[bytes]) -> None:
        pass

    def _objective_name(self, words: list[bytes]) -> None:
        self.goal = words[0]

    def _sense(self, words: list[bytes]) -> None:
        if words[0].upper() not in _SENSES:
            raise self._error(words[0], f"expected MIN or MAX, found {quote(words[0])}")
        self.program.maximises = _SENSES[words[0].upper()]

    def _row(self, words: list[bytes]) -> None:
        kind = words[0].upper()
        if len(words) != 2 or kind not in (b"N", b"E", b"L", b"G"):
            raise self._error(words[0], "expected N, E, L or G, and the name of a row")
        if words[1] in self.rows:
            raise self._error(words[1], f"a second row is named {quote(words[1])}")
        self.rows[words[1]] = Row(self.line, {})
        self.kinds.append(kind)
        if kind == b"N":
            self.goal = self.goal or words[1]

    def _entries(self, words: list[bytes]) -> None:
        count = len(words)
        if count == 3 and words[1] not in self.rows and words[1].strip(b"'\"") == b"MARKER":
            if words[2].strip(b"'\"") not in (b"INTORG", b"INTEND"):
                raise self._error(words[2], f"the marker {quote(words[2])} is not supported", True)
            self.in_integers = b"INTORG" in words[2]
            return
        column = self.program.columns.get(words[0])
        if column is None:
            column = self.program.column(words[0], self._place(words[0]))
        if self.in_integers and not column.is_integer:
            column.is_integer = True
            self.is_binary.add(column)
        if count != 3 and count != 5:
            raise self._error(b"", _NO_PAIRS)
        for place in (1,) if count == 3 else (1, 3):
            name, word = words[place], words[place + 1]
            terms = (self.rows.get(name) or self._no_row(name)).terms
            if column in terms:
                raise self._error(name, f"{quote(words[0])} is in the row {quote(name)} already")
            terms[column] = self.numbers.get(word) or self._number(word)

    def _row_values(self, words: list[bytes]) -> None:
        count, values = len(words), self.sides[self.section]
        if count % 2:
            self._check_set(words[0])
        if not 2 <= count <= 5:
            raise self._error(b"", _NO_PAIRS)
        for place in range(count % 2, count, 2):
            name, word = words[place], words[place + 1]
            if name not in self.rows:
                self._no_row(name)
            value = self.numbers.get(word) or self._side(word)
            if values.setdefault(name, value) != value:
                raise self._error(name, f"the row {quote(name)} has a value already")

    def _no_row(self, name: bytes) -> Row:
        raise self._error(name, f"there is no row {quote(name)}")

    def _bound(self, words: list[bytes]) -> None:
        kind, columns = words[0].upper(), self.program.columns
        if kind not in _BOUNDS:
            raise self._error(words[0], f"the bound {quote(kind)} is not supported", kind == b"SC")
        count = len(words)
        has_value = kind in _WITH_A_VALUE or count == 4 or (count > 2 and words[-1] not in columns)
        if not 2 <= count - has_value <= 3:
            raise self._error(words[0], "expected the name of a column, and its bound")
        name = words[count - has_value - 1]
        if name not in columns:
            raise self._error(name, f"there is no column {quote(name)}")
        if count - has_value == 3:
            self._check_set(words[1])
        column = columns[name]
        value = (self.numbers.get(words[-1]) or self._side(words[-1])) if has_value else 0
        self.is_binary.discard(column)
        if kind == b"BV":
            column.lower, column.upper, column.is_integer = 0, 1, True
            return
        column.is_integer |= kind in (b"UI", b"LI")
        if kind in (b"UP", b"UI") and value < 0 and column.lower == 0:
            column.lower = None
        if kind in (b"LO", b"LI", b"FX", b"FR", b"MI"):
            column.lower = None if kind in _WITHOUT or value <= -INFINITE else value
        if kind in (b"UP", b"UI", b"FX", b"FR", b"PL"):
            column.upper = None if kind in _WITHOUT or value >= INFINITE else value

    def _indicator(self, words: list[bytes]) -> None:
        if len(words) != 4 or words[0].upper() != b"IF":
            raise self._error(words[0], "expected IF, a row, a column, and 0 or 1")
        row = self.rows.get(words[1]) or self._no_row(words[1])
        if row.condition:
            raise self._error(words[1], f"the row {quote(words[1])} has an indicator already")
        if words[2] not in self.program.columns:
            raise self._error(words[2], f"there is no column {quote(words[2])}")
        row.condition = self.program.columns[words[2]], self._number(words[3])

    def _check_set(self, name: bytes) -> None:
        if self.sets.setdefault(self.section, name) != name:
            raise self._error(name, f"a second set in {self.section.decode()}: keep one", True)

    def _finish(self) -> Program:
        del self.read  # which refers to the parser, and so would keep it until a collection
        program, right, ranges = self.program, self.sides[b"RHS"], self.sides[b"RANGES"]
        if self.goal is not None and self.goal not in self.rows:
            raise self._error(b"", f"there is no row {quote(self.goal)} to be the objective")
        for column in self.is_binary:
            column.upper = 1
        for (name, row), kind in zip(self.rows.items(), self.kinds, strict=True):
            side = right.get(name, 0)
            if name == self.goal:
                program.objective, program.constant = row.terms, -side
            elif kind != b"N":
                span = ranges.get(name, 0 if kind == b"E" else INFINITE)
                width = -span if span < 0 else span
                if kind == b"L" or (kind == b"E" and span < 0):
                    row.upper = None if side >= INFINITE else side
                    row.lower = None if width >= INFINITE else side - width
                else:
                    row.lower = None if side <= -INFINITE else side
                    row.upper = None if width >= INFINITE else side + width
                program.rows.append(row)
        return program

    def _side(self, word: bytes) -> Number:
        match = _INFINITY.fullmatch(word)
        return self._number(word) if not match else -INFINITE if match[1] == b"-" else INFINITE

    def _number(self, word: bytes) -> Number:
        return self.program.number(word, self.offset + self.text.rfind(word))

    def _place(self, word: bytes) -> int:
        return self.offset + max(0, self.text.find(word))

    def _error(self, word: bytes, cause: str, unsupported: bool = False) -> InputError:
        return self.program.error(self._place(word), cause, unsupported)
