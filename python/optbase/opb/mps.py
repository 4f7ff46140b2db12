# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The reader of MPS, free or fixed, with what tools add to it (docs/formats.md)."""

import re

from optbase.opb.decimals import Number
from optbase.opb.errors import InputError, quote
from optbase.opb.name_table import NameTable
from optbase.opb.program import (
    BINARY,
    BINARY_BY_DEFAULT,
    HAS_LOWER,
    HAS_UPPER,
    HUGE,
    INTEGER,
    Objective,
    Program,
)
from optbase.problem import poll
from optbase.problem.store import Integers, Text

_NONE, _NAME, _SENSE, _GOAL, _ROWS, _COLUMNS = 0, 1, 2, 3, 4, 5
_RHS, _RANGES, _BOUNDS, _INDICATORS, _OTHER, _END = 6, 7, 8, 9, 10, 11
_UNSUPPORTED = {
    **dict.fromkeys((b"QUADOBJ", b"QMATRIX", b"QSECTION", b"QCMATRIX"), "quadratic terms"),
    **dict.fromkeys((b"SOS", b"SETS"), "special ordered sets (SOS)"),
    **dict.fromkeys((b"GENCONS", b"PWLOBJ", b"PWLCON", b"CSECTION"), "what is not linear"),
}
_SECTIONS = {
    b"NAME": _NAME,
    **dict.fromkeys((b"OBJSENSE", b"OBJSENS", b"OBJSENCE"), _SENSE),
    b"OBJNAME": _GOAL,
    **dict.fromkeys((b"ROWS", b"LAZYCONS", b"USERCUTS", b"DELAYEDROWS", b"MODELCUTS"), _ROWS),
    b"COLUMNS": _COLUMNS,
    b"RHS": _RHS,
    b"RANGES": _RANGES,
    b"BOUNDS": _BOUNDS,
    b"INDICATORS": _INDICATORS,
    **dict.fromkeys(_UNSUPPORTED, _OTHER),
    b"ENDATA": _END,
}
_SENSE_WORD = re.compile(rb"(?i)(?:min|(max))(?:imi[sz]e|imum)?")
# For each kind of bound: its side as `Program.bound` has it, whether it has a value, and its flags.
_BOUND_KINDS = {
    b"LO": (-1, True, 0),
    b"UP": (1, True, 0),
    b"FX": (0, True, 0),
    b"LI": (-1, True, INTEGER),
    b"UI": (1, True, INTEGER),
    b"MI": (-1, False, 0),
    b"PL": (1, False, 0),
    b"FR": (0, False, 0),
    b"BV": (0, False, INTEGER | BINARY),
}
_FIXED_LINE = re.compile(
    rb" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.*| (..) (.{8})  (.{8})  (.{12})   (\$)"
)
_SPACED_NAME = re.compile(rb"(?<=^ )\S\S?(?= )|\S+(?: \S+)*")
_BY_GLPK = re.compile(rb"\* Problem:.*\n(?:\*.*\n){1,5}\* Format: +F\w+ MPS\n")
_MORE = re.compile(rb"(?m)^[ \t]*([^\s*]\S*)")
_MOST_WORDS = 7
_NO_PAIRS = "expected one or two pairs of a row and a number"


def parse_mps(text: bytes, source: str, snaps: bool) -> Program:
    """Fields are told apart by blanks, or if that fails by their columns: names may hold spaces."""
    parser = _Parser(Program(text, source, snaps), False)
    try:
        return parser.parse()
    except InputError as error:
        fault, reached = error.with_traceback(None), parser.start
    parser = _Parser(Program(text, source, snaps), True)
    try:
        return parser.parse()
    except InputError as error:
        raise (error if parser.start > reached else fault) from None


class _Parser:
    """One line at a time. Word k of its `count` is from `spans.at[2 k]` to `spans.at[2 k + 1]`."""

    def __init__(self, program: Program, is_fixed: bool) -> None:
        self.program, self.is_fixed = program, is_fixed
        self.at, self.size = self.program.numerals.at, len(self.program.text)
        self.start = self.end = self.line = self.count = 0
        self.spans = Integers(bytes(16 * _MOST_WORDS))
        self.section, self.heading = _NONE, 0
        self.rows = NameTable(self.program.text)
        self.kinds, self.lines = Text(), Integers()  # of the rows
        self.entries = Integers()  # `column << 32 | row`, a numerator, a denominator, an offset
        self.last_rows = Integers()  # of the columns
        self.in_integers = False
        self.goal = (0, 0)  # the span of the objective's name
        self.ranked: dict[int, Objective] = {}  # the objectives with a priority
        self.sides: dict[int, Number | None] = {}
        self.ranges: dict[int, Number | None] = {}
        self.infinities: dict[int, int] = {}  # the sign of a range or side, by 2 row + is_range
        self.sets: dict[int, bytes] = {}
        self.conditions: dict[int, tuple[int, Number]] = {}

    def parse(self) -> Program:
        program, next_poll = self.program, 0
        program.maximises = program.text.startswith(b"*SENSE:Maximize")  # all that PuLP says
        while self.section != _END:
            if self.start >= next_poll:
                next_poll = self.start + (1 << 16)
                poll()
            if self.start >= self.size:
                self.start, self.count = self.size, 0
                self._check_section()
                raise program.error(self.size, "the file ends without ENDATA")
            self._split()
            if self.count and not self._is_comment() and not self._is_heading():
                self._data()
            self.start = self.end + 1
        if more := _MORE.search(program.text, self.start):
            program.warn(more.start(1), "the text after ENDATA is not read", more[1])
        self._settle_bounds()
        self._make_rows()
        return program

    def _split(self) -> int:
        at, offset, count = self.at, self.start, 0
        while offset < self.size and at[offset] != ord("\n"):
            if at[offset] in b" \t\f\v":
                offset += 1
                continue
            start = offset
            while offset < self.size and at[offset] not in b" \t\f\v\n":
                offset += 1
            if count < _MOST_WORDS:
                self.spans.at[2 * count], self.spans.at[2 * count + 1] = start, offset
                count += 1
        self.end, self.count, self.line = offset, count, self.line + 1
        return 0

    def _split_fixed(self) -> int:
        """By the standard's columns. Where a field overflows them, two blanks end it."""
        line = self.program.text[self.start : self.end]
        if match := _FIXED_LINE.match(line.ljust(72)):
            spans = [match.span(group) for group in range(1, 12) if (match[group] or b"").strip()]
        else:
            spans = [each.span() for each in _SPACED_NAME.finditer(line)]
        self.count = 0
        for start, end in spans[:_MOST_WORDS]:
            field = line[start:end]
            first = self.start + start + len(field) - len(field.lstrip())
            self.spans.at[2 * self.count] = first
            self.spans.at[2 * self.count + 1] = first + len(field.strip())
            self.count += 1
        return 0

    def _word(self, index: int) -> bytes:
        return self.program.text[self.spans.at[2 * index] : self.spans.at[2 * index + 1]]

    def _find(self, table: NameTable, index: int) -> int:
        return table.find(self.spans.at[2 * index], self.spans.at[2 * index + 1])

    def _has(self, table: NameTable, index: int) -> bool:
        return self._find(table, index) >= 0

    def _initial(self, index: int) -> int:
        byte: int = self.at[self.spans.at[2 * index]]
        return byte

    def _is_comment(self) -> bool:
        """An indented star may start a name, such as Xpress's `*RHS*`: then a row follows it."""
        if self._initial(0) == ord("$") and self.spans.at[1] == self.spans.at[0] + 1:
            return self.count < 3 or not self._has(self.rows, 1)
        if self._initial(0) != ord("*"):
            return False
        if self.spans.at[0] == self.start or not _COLUMNS <= self.section <= _RANGES:
            return True
        if self.is_fixed:
            self._split_fixed()
        if self.count >= 3 and self._has(self.rows, 1) and self._is_number(2):
            return False
        if self.count >= 2 and self._has(self.rows, 0) and self._is_number(1):
            return False
        if self.count == 3 and b"MARKER" in self._word(1):
            return False
        is_pairs = self.count in (3, 5) and (self._is_number(2) or self._has(self.rows, 1))
        if is_pairs and self._word(0).strip(b"*"):
            cause = "read as a comment, since no row and number follow it"
            self.program.warn(self.spans.at[0], cause, self._word(0))
        return True

    def _is_heading(self) -> bool:
        """Enters the section, if one starts here. Data too may start at the margin."""
        at_margin = self.spans.at[0] == self.start
        if self.count > 1 and not at_margin and self.section > _GOAL:
            return False
        section = _SECTIONS.get(self._word(0).upper(), _NONE)
        if section == _NONE:
            is_data = self.section in (_SENSE, _GOAL) or (self.count > 1 and self.section > _GOAL)
            if is_data or not at_margin or self.section == _NAME:
                return False
            cause = f"the section {quote(self._word(0))} is not supported"
            raise self._error(0, cause, self.section != _NONE)
        has_argument = self.count == 2 and section in (_SENSE, _GOAL, _ROWS, _OTHER)
        if self.count > 1 and not has_argument and max(section, self.section) > _GOAL:
            return False
        self.section, self.heading = section, self.spans.at[0]
        if self.count > 1 and section in (_SENSE, _GOAL):
            self._setting(1)
        return True

    def _check_section(self) -> int:
        if self.section == _OTHER:
            name = self.program.word(self.heading)
            what = _UNSUPPORTED[name.upper()]
            cause = f"the section {quote(name)} is not supported: it holds {what}"
            raise self.program.error(self.heading, cause, True)
        return 0

    def _data(self) -> int:
        if self.is_fixed and self.section > _GOAL:
            self._split_fixed()
        for index in range(1 if self.section == _COLUMNS else 2, self.count):
            if self._initial(index) == ord("$") and self._starts_comment(index):
                self.count = index
                break
        if self.section == _COLUMNS:
            return self._entries()
        if self.section == _BOUNDS:
            return self._bound()
        if self.section == _ROWS:
            return self._row()
        if self.section == _RHS or self.section == _RANGES:
            return self._row_values()
        if self.section == _INDICATORS:
            return self._indicator()
        if self.section == _NONE:
            raise self._error(0, f"expected NAME or ROWS, found {quote(self._word(0))}")
        self._check_section()
        if self.section == _NAME:
            cause = "this line after NAME is not read"
            return self.program.warn(self.spans.at[0], cause, self._word(0))
        return self._setting(0)

    def _starts_comment(self, index: int) -> bool:
        """A dollar does, unless it starts a name."""
        if self.section < _BOUNDS:
            return self.section == _ROWS or not self._has(self.rows, index)
        return not self._has(self.program.table, index) and (index > 2 or self._word(index) == b"$")

    def _setting(self, index: int) -> int:
        word = self._word(index)
        if self.section == _GOAL:
            self.goal = self.spans.at[2 * index], self.spans.at[2 * index + 1]
        elif match := _SENSE_WORD.fullmatch(word):
            self.program.maximises = match[1] is not None
        else:
            raise self._error(index, f"expected MIN or MAX, found {quote(word)}")
        return 0

    def _row(self) -> int:
        kind, row = self._initial(0) & ~0x20, self.kinds.size
        is_ranked = kind == ord("N") and self.count == 6
        is_letter = kind in b"NELG" and self.spans.at[1] == self.spans.at[0] + 1
        if not is_letter or not (self.count == 2 or is_ranked):
            raise self._error(0, "expected N, E, L or G, and the name of a row")
        if self.rows.enter(self.spans.at[2], self.spans.at[3]) != row:
            raise self._error(1, f"a second row is named {quote(self._word(1))}")
        self.kinds.push(kind)
        self.lines.push(self.line)
        if kind == ord("N") and self.goal == (0, 0):
            self.goal = self.spans.at[2], self.spans.at[3]
        if is_ranked:
            self.ranked[row] = objective = Objective(self.spans.at[2])
            objective.priority, objective.weight = self._value(2), self._value(3)
            objective.abstol, objective.reltol = self._value(4), self._value(5)
        return 0

    def _entries(self) -> int:
        program, numerals = self.program, self.program.numerals
        if self.count >= 3 and self._initial(self.count - 1) in b"'\"IS" and self._is_marker():
            return 0
        if self.count != 3 and self.count != 5:
            raise self._error(0, _NO_PAIRS)
        column = program.column(self.spans.at[0], self.spans.at[1])
        if column >= self.last_rows.room:
            self.last_rows.reserve(column + 1)
        if self.in_integers:
            program.flags.at[column] |= INTEGER | BINARY_BY_DEFAULT
        for index in range(1, self.count, 2):
            row = self.last_rows.at[column] = self._row_number(index)
            self.entries.push(column << 32 | row)
            program.copy(numerals.parts, 0, self._number(index + 1), self.entries)
            program.copy(numerals.parts, 1, 1, self.entries)
            self.entries.push(self.spans.at[2 * index])
        return 0

    def _is_marker(self) -> bool:
        if self._word(self.count - 2).strip(b"'\"").upper() != b"MARKER":
            return False
        kind = self._word(self.count - 1).strip(b"'\"").upper()
        if kind not in (b"INTORG", b"INTEND"):
            what = ": it starts a special ordered set (SOS)" * kind.startswith(b"S")
            cause = f"the marker {quote(kind)} is not supported{what}"
            raise self._error(self.count - 1, cause, True)
        self.in_integers = kind == b"INTORG"
        return True

    def _row_values(self) -> int:
        is_range = self.section == _RANGES
        values = self.ranges if is_range else self.sides
        if not 2 <= self.count <= 5:
            raise self._error(0, _NO_PAIRS)
        if self.count % 2:
            self._check_set(0)
        for index in range(self.count % 2, self.count, 2):
            row, value = self._row_number(index), self._side(index + 1)
            if is_range:
                value = self._width(index + 1, value, row)
            if values.setdefault(row, value) != value:
                raise self._error(index, f"the row {quote(self._word(index))} has a value already")
            if value is None:
                sign = -1 if self._initial(index + 1) == ord("-") else 1
                self.infinities[2 * row + is_range] = sign
        return 0

    def _width(self, index: int, value: Number | None, row: int) -> Number | None:
        if value is None:
            return None
        return self.program.numerals.width(self.spans.at[2 * index], value, self.sides.get(row))

    def _row_number(self, index: int) -> int:
        row = self._find(self.rows, index)
        if row < 0:
            raise self._error(index, f"there is no row {quote(self._word(index))}")
        return row

    def _bound(self) -> int:
        program, count, kind = self.program, self.count, self._word(0)
        meaning = _BOUND_KINDS.get(kind) or _BOUND_KINDS.get(kind.upper())
        if meaning is None:
            is_semi = kind.upper() in (b"SC", b"SI")
            what = ": it makes a variable semi-continuous" * is_semi
            raise self._error(0, f"the bound {quote(kind)} is not supported{what}", is_semi)
        side, needs_value, flags = meaning
        has_value = needs_value or count == 4
        if count == 3 and not has_value and not self._has(program.table, 2):
            has_value = self._has(program.table, 1) and self._is_number(2)
        index = count - has_value - 1
        if not 1 <= index <= 2 or (index == 1 and self._word(1) == self.sets.get(_BOUNDS)):
            raise self._error(0, "expected the name of a column, and its bound")
        if index == 2:
            self._check_set(1)
        value = self._side(count - 1) if has_value else None
        if needs_value and value is None and side != 1 - 2 * (self._initial(count - 1) == ord("-")):
            raise self._error(count - 1, "no value reaches infinity: check the signs")
        known, offset = program.flags.size, self.spans.at[2 * index]
        column = program.column(offset, self.spans.at[2 * index + 1])
        if column == known:
            program.warn(offset, "has a bound, but is not under COLUMNS", self._word(index))
        elif column < self.last_rows.room and not isinstance(value, int):
            row = self.last_rows.at[column]  # Gurobi states a range as an equality with a slack
            value = self._width(count - 1, value, row) if self.kinds.at[row] == ord("E") else value
        stated, lower, upper = (
            program.flags.at[column],
            program.lower[column],
            program.upper[column],
        )
        program.flags.at[column] |= flags
        if not flags & BINARY:
            program.bound(column, side, value if needs_value else None)
            if (stated & HAS_LOWER and lower != program.lower[column]) or (
                stated & HAS_UPPER and upper != program.upper[column]
            ):
                cause = "the later of two bounds holds; HiGHS and Gurobi keep the earlier"
                program.warn(offset, cause, self._word(index))
        return 0

    def _indicator(self) -> int:
        if self.count != 4 or self._word(0).upper() != b"IF":
            raise self._error(0, "expected IF, a row, a column, and 0 or 1")
        row, column = self._row_number(1), self._find(self.program.table, 2)
        if row in self.conditions:
            raise self._error(1, f"the row {quote(self._word(1))} has an indicator already")
        if column < 0:
            raise self._error(2, f"there is no column {quote(self._word(2))}")
        self.conditions[row] = column, self._value(3)
        return 0

    def _check_set(self, index: int) -> int:
        name = self._word(index)
        if self.sets.setdefault(self.section, name) != name:
            cause = f"{quote(name)} is a second set, after {quote(self.sets[self.section])}"
            raise self._error(index, f"{cause}: keep one", True)
        return 0

    def _settle_bounds(self) -> int:
        """The defaults, for what no line has stated."""
        program = self.program
        for column in range(program.flags.size):
            if column & 0xFFFF == 0:
                poll()
            flags, upper = program.flags.at[column], program.upper[column]
            if flags & (BINARY_BY_DEFAULT | HAS_LOWER | HAS_UPPER) == BINARY_BY_DEFAULT:
                program.upper[column] = 1
            elif not flags & (HAS_LOWER | BINARY) and upper is not None and upper < 0:
                program.lower[column] = None
                cause = "a negative upper bound removes the lower one; HiGHS and SCIP keep 0"
                program.warn(program.offsets.at[column], cause, program.names[column])
        return 0

    def _make_rows(self) -> int:
        """Sorts the entries by row, by counting."""
        program, entries, count = self.program, self.entries, self.entries.size // 4
        start, end = self.goal
        goal = self.rows.find(start, end)
        if end and (goal < 0 or self.kinds.at[goal] != ord("N")):
            cause = f"there is no row {quote(program.text[start:end])} to be the objective"
            raise program.error(start, f"{cause}: name one of kind N")
        if end and not self.ranked:
            self.ranked[goal] = Objective(start)
        starts, order = Integers(bytes(8 * self.kinds.size + 16)), Integers(bytes(8 * count))
        for entry in range(count):
            starts.at[(entries.at[4 * entry] & 0x7FFFFFFF) + 2] += 1
        for row in range(self.kinds.size):
            starts.at[row + 2] += starts.at[row + 1]
        for entry in range(count):
            if entry & 0xFFFF == 0:
                poll()
            row = entries.at[4 * entry] & 0x7FFFFFFF
            order.at[starts.at[row + 1]] = 4 * entry
            starts.at[row + 1] += 1
        for row in range(self.kinds.size):
            for place in range(starts.at[row], starts.at[row + 1]):
                if place & 0xFFFF == 0:
                    poll()
                entry = order.at[place]
                column = entries.at[entry] >> 32
                if not program.add_term(column, 1, entries, entry + 1):
                    cause = f"{quote(program.names[column])} is in this row already"
                    raise program.error(entries.at[entry + 3], cause)
            self._close_row(row)
        program.conditions = self.conditions
        return 0

    def _close_row(self, row: int) -> int:
        program, kind, side = self.program, self.kinds.at[row], self.sides.get(row, 0)
        line, offset = self.lines.at[row], self.rows.starts.at[row]
        if row & 0x3FFF == 0:
            poll()
        # The right side limits the row in this direction, and a range in the other.
        facing = 1 if kind == ord("L") else -1 if kind == ord("G") else 0
        matters = side is None and (kind != ord("N") or row in self.ranked)
        if matters and (self.infinities[2 * row] != facing or row in self.ranges):
            raise program.error(offset, "the right side of this row cannot be infinite")
        if row in self.ranked:
            self._add_objective(row, side)
        if kind == ord("N") or side is None:
            return program.close_row(None, None, line, offset)
        other = None if facing else side
        if facing and facing * side >= HUGE:
            program.huge[row, facing] = offset
        if row in self.ranges:
            span = self.ranges[row]
            sign = self.infinities[2 * row + 1] if span is None else -1 if span < 0 else 1
            facing = facing or -sign
            other = None if span is None else side - facing * sign * span
            if span is not None and sign * span >= HUGE:
                program.huge[row, -facing] = offset
        if facing > 0:
            return program.close_row(other, side, line, offset)
        return program.close_row(side, other, line, offset)

    def _add_objective(self, row: int, side: Number | None) -> int:
        program, objective = self.program, self.ranked[row]
        assert side is not None
        objective.row, objective.constant = row, -side
        if side and _BY_GLPK.match(program.text):
            objective.constant, offset = side, self.rows.starts.at[row]
            cause = "its right side is added, as GLPK wrote it; other solvers subtract it"
            program.warn(offset, cause, self.rows.name(row))
        program.objectives.append(objective)
        return 0

    def _is_number(self, index: int) -> bool:
        return self._initial(index) in b"+-.0123456789" or self._is_infinity(index)

    def _is_infinity(self, index: int) -> bool:
        return self._word(index).lstrip(b"+-").lower() in (b"inf", b"infinity")

    def _side(self, index: int) -> Number | None:
        if self.at[self.spans.at[2 * index + 1] - 1] > ord("9") and self._is_infinity(index):
            return None
        return self._value(index)

    def _value(self, index: int) -> Number:
        return self.program.numerals.value(self._number(index))

    def _number(self, index: int) -> int:
        """Its sign. The program's numerals have the rest."""
        start = self.spans.at[2 * index] + (self._initial(index) in b"+-")
        end = self.program.numerals.read(start, True)
        if end == start or end != self.spans.at[2 * index + 1]:
            raise self._error(index, f"expected a number, found {quote(self._word(index))}")
        return -1 if self._initial(index) == ord("-") else 1

    def _error(self, index: int, cause: str, unsupported: bool = False) -> InputError:
        return self.program.error(self.spans.at[2 * index], cause, unsupported)
