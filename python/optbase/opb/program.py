"""An integer program as LP and MPS state it, and the bounds and integrality that its rows imply."""

from collections import deque
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, floor

from optbase.opb.decimals import Number, TooLongError, parse_decimal
from optbase.opb.errors import MAX_NAME_BYTES, InputError, place, quote
from optbase.problem import poll

INFINITE = 10**30  # and beyond, as a bound


@dataclass(eq=False, slots=True)
class Column:
    """`offset` is where the text first names it. A bound of None is infinite."""

    name: bytes
    offset: int
    lower: Number | None = 0
    upper: Number | None = None
    is_integer: bool = False

    @property
    def is_bounded(self) -> bool:
        return self.lower is not None and self.upper is not None

    @property
    def is_ready(self) -> bool:
        return self.is_integer and type(self.lower) is int and type(self.upper) is int

    @property
    def is_fixed(self) -> bool:
        return self.is_bounded and self.lower == self.upper


@dataclass(slots=True)
class Row:
    line: int
    terms: dict[Column, Number] = field(default_factory=dict)
    lower: Number | None = None
    upper: Number | None = None
    condition: tuple[Column, Number] | None = None  # a binary, and the value at which it holds


class Program:
    def __init__(self, text: bytes, source: str) -> None:
        self.text, self.source = text, source
        self.columns: dict[bytes, Column] = {}
        self.rows: list[Row] = []
        self.objective: dict[Column, Number] = {}
        self.constant: Number = 0
        self.maximises = False
        self.numbers: dict[bytes, Number] = {}  # few differ, and a decimal is slow to read

    def error(self, offset: int, cause: str, unsupported: bool = False) -> InputError:
        return InputError(f"{place(self.source, self.text, offset)}: {cause}", unsupported)

    def number(self, word: bytes, offset: int) -> Number:
        if word not in self.numbers:
            try:
                self.numbers[word] = parse_decimal(word)
            except ValueError as error:
                raise self.error(offset, str(error), isinstance(error, TooLongError)) from None
        return self.numbers[word]

    def column(self, name: bytes, offset: int) -> Column:
        """It is made at its first use."""
        if name not in self.columns:
            if len(name) > MAX_NAME_BYTES:
                cause = f"the name is longer than the limit of {MAX_NAME_BYTES} bytes"
                raise self.error(offset, cause, True)
            if not name.isascii() and name.decode(errors="replace").encode() != name:
                raise self.error(offset, "the name is not UTF-8: save the file as UTF-8")
            self.columns[name] = Column(name, offset)
        return self.columns[name]

    def make_discrete(self) -> None:
        """Leaves every column fixed, or an integer between two integers. Raises InputError."""
        unready = [each for each in self.columns.values() if not each.is_ready]
        doubtful = {
            each: list[Row]()
            for each in unready
            if not (each.is_fixed or (each.is_integer and each.is_bounded))
        }
        rows = [row for row in self.rows if not row.condition] if doubtful else []
        pending = deque(row for row in rows if not doubtful.keys().isdisjoint(row.terms))
        for row in pending:
            for column in doubtful.keys() & row.terms:
                doubtful[column].append(row)
        while pending:
            poll()
            row = pending.popleft()
            for column in {*_imply_integer(row), *_imply_bounds(row, 1), *_imply_bounds(row, -1)}:
                pending += doubtful[column]
        for column in unready:
            self._round(column)
        for column, value in (row.condition for row in self.rows if row.condition):
            if not {value, column.lower, column.upper} <= {0, 1}:
                cause = f"the indicator {quote(column.name)} must be binary, and tested for 0 or 1"
                raise self.error(column.offset, cause)

    def _round(self, column: Column) -> None:
        name = quote(column.name)
        if not (column.is_integer or column.is_fixed):
            cause = (
                f"the variable {name} is continuous: declare it as an integer, or scale it to one"
            )
            raise self.error(column.offset, cause, True)
        if column.lower is None or column.upper is None:
            side = "lower" if column.lower is None else "upper"
            raise self.error(
                column.offset, f"the variable {name} needs a finite {side} bound", True
            )
        if column.is_integer:
            column.lower, column.upper = ceil(column.lower), floor(column.upper)


def _imply_integer(row: Row) -> list[Column]:
    """The one other column of an equality of integers, if its coefficient divides all else."""
    others = [each for each, value in row.terms.items() if value and not each.is_integer]
    if len(others) != 1 or others[0].is_fixed or row.lower is None or row.lower != row.upper:
        return []
    if any(value % row.terms[others[0]] for value in (*row.terms.values(), row.lower)):
        return []
    others[0].is_integer = True
    return others


def _imply_bounds(row: Row, sign: int) -> list[Column]:
    """Gives the columns the bounds that they lack, from the upper side of `sign` times the row."""
    most = row.upper if sign > 0 else row.lower
    if most is None:
        return []
    terms = [(column, sign * value) for column, value in row.terms.items() if value]
    ends = [column.lower if value > 0 else column.upper for column, value in terms]
    if (missing := ends.count(None)) > 1:
        return []
    room = sign * most - sum(
        value * (end or 0) for (_, value), end in zip(terms, ends, strict=True)
    )
    changed = []
    for (column, value), end in zip(terms, ends, strict=True):
        side = "upper" if value > 0 else "lower"
        if (end is None or not missing) and getattr(column, side) is None:
            bound = (end or 0) + Fraction(room) / value
            setattr(column, side, ceil(bound) if value > 0 else floor(bound))
            changed.append(column)
    return changed
