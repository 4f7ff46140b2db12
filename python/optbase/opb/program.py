# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""An integer program as LP and MPS state it, in flat arrays. None is an infinite bound or side."""

from math import gcd, lcm

from optbase.opb.decimals import Number
from optbase.opb.errors import MAX_DECIMAL_DIGITS, MAX_NAME_BYTES, InputError, place, quote
from optbase.opb.name_table import NameTable
from optbase.opb.numerals import Numerals
from optbase.problem import NARROW, WIDE, poll
from optbase.problem.store import Integers, Ints, Text

# What the text says of a column, as bits.
INTEGER, BINARY, HAS_LOWER, HAS_UPPER, BINARY_BY_DEFAULT = 1, 2, 4, 8, 16

HUGE = int("1" + "0" * 20)
"""From here on, solvers that work in doubles take a bound or a side as infinite."""
TOO_LONG = int("1" + "0" * MAX_DECIMAL_DIGITS)

_LARGEST_SCALE = TOO_LONG * TOO_LONG  # which decimals alone never pass
_NAMES_IN_A_WARNING = 5


class Objective:
    """One of the program's sums. Those of one priority are added, each times its weight."""

    def __init__(self, offset: int) -> None:
        self.offset, self.row = offset, -1
        self.constant: Number = 0
        self.priority: Number = 0
        self.weight: Number = 1
        self.abstol: Number = 0
        self.reltol: Number = 0


class Program:
    """Row r has the terms from `starts.at[r]` to `starts.at[r + 1]`, each column at most once.

    Its `values` are the coefficients times `scales[r]`. Its sides, `least[r]` and `most[r]`, are
    as written. An objective is a row without sides.
    """

    def __init__(self, text: bytes, source: str, snaps: bool) -> None:
        self.text, self.source = text, source
        self.numerals = Numerals(text, source, snaps)
        self.table = NameTable(text)  # of the columns
        self.names: list[bytes] = []
        self.lower: list[Number | None] = []
        self.upper: list[Number | None] = []
        self.flags, self.offsets = Text(), self.table.starts
        self.last_terms = Integers()
        self.starts, self.columns, self.values = Integers(bytes(8)), Ints(), Integers()
        self.denominators = Integers()  # of the open row
        self.lines = Integers()
        self.scales: list[int] = []
        self.least: list[Number | None] = []
        self.most: list[Number | None] = []
        self.huge: dict[tuple[int, int], int] = {}  # by row and side, -1 or 1: the row's offset
        self.conditions: dict[int, tuple[int, Number]] = {}  # a row holds if a column has a value
        self.objectives: list[Objective] = []
        self.maximises = False
        self.doubts: dict[str, tuple[int, list[bytes]]] = {}

    def error(self, offset: int, cause: str, unsupported: bool = False) -> InputError:
        return InputError(f"{place(self.source, self.text, offset)}: {cause}", unsupported)

    def word(self, offset: int) -> bytes:
        """Enough of the word here to quote it."""
        return self.text[offset : offset + 100].split()[0].removesuffix(b":")

    def warn(self, offset: int, cause: str, name: bytes) -> int:
        """For what other solvers read otherwise. Each cause is given once, at its first place."""
        self.doubts.setdefault(cause, (offset, []))[1].append(name)
        return 0

    def warning(self) -> str | None:
        lines = []
        for cause, (offset, names) in self.doubts.items():
            shown = ", ".join(map(quote, names[:_NAMES_IN_A_WARNING]))
            if len(names) > _NAMES_IN_A_WARNING:
                shown += f" and {len(names) - _NAMES_IN_A_WARNING} more"
            lines.append(f"{place(self.source, self.text, offset)}: warning: {shown}: {cause}")
        return "\n".join(lines) or None

    def column(self, start: int, end: int) -> int:
        """The one that this part of the text names. It is made at its first use."""
        column = self.table.enter(start, end)
        if column < self.flags.size:
            return column
        if end - start > MAX_NAME_BYTES:
            cause = f"the name is longer than the limit of {MAX_NAME_BYTES} bytes"
            raise self.error(start, cause, True)
        self.names.append(self.table.name(column))
        self.lower.append(0)
        self.upper.append(None)
        self.flags.push(0)
        self.last_terms.push(-1)
        return column

    def bound(self, column: int, side: int, value: Number | None) -> int:
        """Its lower bound for a `side` of -1, its upper one for 1, and both for 0."""
        if value is not None and (value >= HUGE or -value >= HUGE):
            if side * value > 0:
                value = None
            else:
                cause = "a bound of 1e20 or more is taken as written; others take it as infinite"
                self.warn(self.offsets.at[column], cause, self.names[column])
        if side <= 0:
            self.lower[column] = value
            self.flags.at[column] |= HAS_LOWER
        if side >= 0:
            self.upper[column] = value
            self.flags.at[column] |= HAS_UPPER
        return 0

    def last_row(self, column: int) -> int:
        """The last that has this column."""
        low, high = 0, self.lines.size
        while high - low > 1:
            middle = (low + high) // 2
            if self.starts.at[middle] <= self.last_terms.at[column]:
                low = middle
            else:
                high = middle
        return low

    def add_term(self, column: int, sign: int, parts: Integers, place: int) -> bool:
        """To the open row. False if that had the column already, and now has the sum.

        The coefficient's numerator is at this place, and its denominator at the next.
        """
        start, term = self.starts.at[self.lines.size], self.last_terms.at[column]
        if term < start:
            self.last_terms.at[column] = self.columns.size
            self.columns.push(column)
            self.copy(parts, place, sign, self.values)
            self.copy(parts, place + 1, 1, self.denominators)
            return True
        before, denominator = self.denominators.get(term - start), parts.get(place + 1)
        common = self._common(before, denominator, self.offsets.at[column])
        total = sign * parts.get(place) * (common // denominator)
        self.values.put(term, total + self.values.get(term) * (common // before))
        self.denominators.put(term - start, common)
        return False

    def copy(self, source: Integers, place: int, sign: int, target: Integers) -> int:
        if source.at[place] == WIDE:
            return target.append(sign * source.get(place))
        return target.push(sign * source.at[place])

    def close_row(self, least: Number | None, most: Number | None, line: int, offset: int) -> int:
        """Makes a row of the terms since the last one, and returns its number."""
        self.scales.append(self._make_whole(offset))
        self.denominators.size = 0
        self.starts.push(self.columns.size)
        self.least.append(least)
        self.most.append(most)
        self.lines.push(line)
        row: int = self.lines.size - 1
        return row

    def _make_whole(self, offset: int) -> int:
        """Multiplies the open row by the least number that leaves integers, and returns that."""
        start, values, denominators = (
            self.starts.at[self.lines.size],
            self.values,
            self.denominators,
        )
        scale, narrow = 1, 1  # the second is the first, or 0 if that is wide
        for term in range(denominators.size):
            if term & 0x3FFF == 0x3FFF:
                poll()
            entry = denominators.at[term]
            if entry != 1 and (not narrow or narrow % entry) and scale % denominators.get(term):
                scale = self._common(scale, denominators.get(term), offset)
                narrow = scale if scale < NARROW else 0
        if narrow == 1:
            return 1
        divisor = scale
        for term in range(denominators.size):
            if term & 0x3FFF == 0x3FFF:
                poll()
            entry, factor = values.at[start + term], narrow // denominators.at[term]
            if factor and max(entry, -entry) < NARROW // factor:
                values.at[start + term] = entry * factor
                value = entry * factor if divisor != 1 else 0
            else:
                value = values.get(start + term) * (factor or scale // denominators.get(term))
                values.put(start + term, value)
            divisor = 1 if divisor == 1 else gcd(divisor, value)
        for term in range(start, start if divisor == 1 else values.size):
            values.put(term, values.get(term) // divisor)
        return scale // divisor

    def _common(self, first: int, second: int, offset: int) -> int:
        common = lcm(first, second)
        if common > _LARGEST_SCALE:
            cause = f"the common denominator of this sum has over {2 * MAX_DECIMAL_DIGITS} digits"
            raise self.error(offset, f"{cause}: read its numbers with --decimals=exact", True)
        return common
