"""The reader of MPS, free or fixed (docs/formats.md)."""

import re
from collections.abc import Callable

from optbase.opb.decimals import Number
from optbase.opb.errors import InputError, quote
from optbase.opb.program import INFINITE, Column, Program, Row
from optbase.problem import poll

_FIXED_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_INFINITY = re.compile(rb"([+-]?)inf(?:inity)?", re.IGNORECASE)
_SENSES = {b"MIN": False, b"MINIMIZE": False, b"MAX": True, b"MAXIMIZE": True}
_ROW_SECTIONS = (b"ROWS", b"LAZYCONS", b"USERCUTS")
_SECTIONS = (
    b"NAME",
    b"OBJSENSE",
    b"OBJNAME",
    *_ROW_SECTIONS,
    b"COLUMNS",
    b"RHS",
    b"RANGES",
    b"BOUNDS",
)
_WITH_A_VALUE, _WITHOUT = (b"UP", b"LO", b"FX", b"UI", b"LI"), (b"FR", b"MI", b"PL", b"BV")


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
        self.rows: dict[bytes, tuple[bytes, Row]] = {}
        self.goal: bytes | None = None
        self.sides: dict[bytes, dict[bytes, Number]] = {b"RHS": {}, b"RANGES": {}}
        self.sets: dict[bytes, bytes] = {}
        self.numbers: dict[bytes, Number] = {}  # few differ, and a decimal is slow to read
        self.in_integers = False
        self.is_binary: set[Column] = set()  # integers that no bound has been given for

    def parse(self) -> Program:
        section = b""
        for text in self.program.text.split(b"\n"):
            self.text, self.line = text, self.line + 1
            if not self.line & 0xFFF:
                poll()
            words = self.text.split()
            if words and not words[0].startswith(b"*"):
                first, at_margin = words[0].upper(), not self.text[:1].isspace()
                if first == b"ENDATA" and len(words) == 1:
                    return self._finish()
                if first in _SECTIONS and (
                    len(words) == 1 or (at_margin and first in _SECTIONS[:3])
                ):
                    section, words = first, words[1:]
                elif not section or (
                    at_margin and len(words) <= 2 and section not in _SECTIONS[:6]
                ):
                    cause = f"the section {quote(words[0])} is not supported"
                    raise self._error(words[0], cause, bool(section))
                elif self.is_fixed and section not in _SECTIONS[:3]:
                    fields = (self.text[start:end].strip() for start, end in _FIXED_FIELDS)
                    words = [each for each in fields if each]
                if words and section != b"NAME":
                    self._read(section, words)
            self.offset += len(self.text) + 1
        self.offset, self.text = len(self.program.text), b""
        raise self._error(b"", "the file ends without ENDATA")

    def _read(self, section: bytes, words: list[bytes]) -> None:
        if section == b"COLUMNS":
            self._entries(words)
        elif section in _ROW_SECTIONS:
            if len(words) != 2 or words[0].upper() not in (b"N", b"E", b"L", b"G"):
                raise self._error(words[0], "expected N, E, L or G, and the name of a row")
            if words[1] in self.rows:
                raise self._error(words[1], f"a second row is named {quote(words[1])}")
            self.rows[words[1]] = words[0].upper(), Row(self.line)
            self.goal = self.goal or (words[1] if words[0].upper() == b"N" else None)
        elif section == b"BOUNDS":
            self._bound(words)
        elif section in self.sides:
            self._check_set(section, words[: len(words) % 2])
            for name, value in self._pairs(words[len(words) % 2 :], self._side):
                if self.sides[section].setdefault(name, value) != value:
                    raise self._error(name, f"the row {quote(name)} has a value already")
        elif section == b"OBJNAME":
            self.goal = words[0]
        elif words[0].upper() in _SENSES:
            self.program.maximises = _SENSES[words[0].upper()]
        else:
            raise self._error(words[0], f"expected MIN or MAX, found {quote(words[0])}")

    def _entries(self, words: list[bytes]) -> None:
        if len(words) == 3 and words[1].strip(b"'\"") == b"MARKER" and words[1] not in self.rows:
            if words[2].strip(b"'\"") not in (b"INTORG", b"INTEND"):
                raise self._error(words[2], f"the marker {quote(words[2])} is not supported", True)
            self.in_integers = b"INTORG" in words[2]
            return
        column = self.program.column(words[0], self._place(words[0]))
        if self.in_integers:
            column.is_integer = True
            self.is_binary.add(column)
        for name, value in self._pairs(words[1:], self._number):
            terms = self.rows[name][1].terms
            if column in terms:
                raise self._error(name, f"{quote(words[0])} is in the row {quote(name)} already")
            terms[column] = value

    def _pairs(
        self, words: list[bytes], read: Callable[[bytes], Number]
    ) -> list[tuple[bytes, Number]]:
        if len(words) not in (2, 4):
            raise self._error(b"", "expected one or two pairs of a row and a number")
        for name in words[::2]:
            if name not in self.rows:
                raise self._error(name, f"there is no row {quote(name)}")
        return list(zip(words[::2], map(read, words[1::2]), strict=True))

    def _bound(self, words: list[bytes]) -> None:
        kind, *rest = words[0].upper(), *words[1:]
        if kind not in _WITH_A_VALUE + _WITHOUT:
            raise self._error(words[0], f"the bound {quote(kind)} is not supported", kind == b"SC")
        has_value = (
            kind in _WITH_A_VALUE
            or (len(rest) > 1 and rest[-1] not in self.program.columns)
            or len(rest) == 3
        )
        if not 1 <= len(rest) - has_value <= 2:
            raise self._error(words[0], "expected the name of a column, and its bound")
        *group, name = rest[: len(rest) - has_value]
        if name not in self.program.columns:
            raise self._error(name, f"there is no column {quote(name)}")
        self._check_set(b"BOUNDS", group)
        column, value = self.program.columns[name], self._side(rest[-1]) if has_value else 0
        self.is_binary.discard(column)
        column.is_integer |= kind in (b"UI", b"LI", b"BV")
        if kind in (b"UP", b"UI") and value < 0 and column.lower == 0:
            column.lower = None
        if kind in (b"LO", b"LI", b"FX", b"FR", b"MI"):
            column.lower = None if kind in _WITHOUT or value <= -INFINITE else value
        if kind in (b"UP", b"UI", b"FX", b"FR", b"PL"):
            column.upper = None if kind in _WITHOUT or value >= INFINITE else value
        if kind == b"BV":
            column.lower, column.upper = 0, 1

    def _check_set(self, section: bytes, names: list[bytes]) -> None:
        if names and self.sets.setdefault(section, names[0]) != names[0]:
            raise self._error(names[0], f"a second set in {section.decode()}: keep one", True)

    def _finish(self) -> Program:
        program, right, ranges = self.program, self.sides[b"RHS"], self.sides[b"RANGES"]
        if self.goal is not None and self.goal not in self.rows:
            raise self._error(b"", f"there is no row {quote(self.goal)} to be the objective")
        for column in self.is_binary:
            column.upper = 1
        for name, (kind, row) in self.rows.items():
            side, width = right.get(name, 0), ranges.get(name, 0 if kind == b"E" else INFINITE)
            if name == self.goal:
                program.objective, program.constant = row.terms, -side
            elif kind != b"N":
                goes_down = kind == b"L" or (kind == b"E" and width < 0)
                width = max(width, -width)
                other = None if width >= INFINITE else side + width * (1 - 2 * goes_down)
                near = None if side * (2 * goes_down - 1) >= INFINITE else side
                row.lower, row.upper = (other, near) if goes_down else (near, other)
                program.rows.append(row)
        return program

    def _side(self, word: bytes) -> Number:
        match = _INFINITY.fullmatch(word)
        return self._number(word) if not match else -INFINITE if match[1] == b"-" else INFINITE

    def _number(self, word: bytes) -> Number:
        if word not in self.numbers:
            self.numbers[word] = self.program.number(word, self.offset + self.text.rfind(word))
        return self.numbers[word]

    def _place(self, word: bytes) -> int:
        return self.offset + max(0, self.text.find(word))

    def _error(self, word: bytes, cause: str, unsupported: bool = False) -> InputError:
        return self.program.error(self._place(word), cause, unsupported)
