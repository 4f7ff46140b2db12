# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""The bounds and the integrality that a program's rows imply, in time linear in the rows.

Each side of a row counts the bounds that it lacks to limit its sum, and an equality its continuous
columns. A row is looked at only when such a count is down to one, or to none.
"""

from fractions import Fraction
from math import lcm

from optbase.opb.decimals import Number
from optbase.opb.errors import MAX_DECIMAL_DIGITS, InputError, place
from optbase.opb.program import BINARY, INTEGER, TOO_LONG, Program
from optbase.problem import WIDE, poll
from optbase.problem.store import Integers, Ints, Text

# What a row may lack: its sum's least value, its greatest, and that its columns are discrete.
_FLOOR, _CEILING, _STEPS = 0, 1, 2
# For one variable and for several: what is wrong, and the cure.
_CONTINUOUS = (
    "is continuous: declare it as an integer, or scale it to one",
    "are continuous: declare them as integers, or scale them to integers",
)
_UNBOUNDED = (
    "needs a finite {} bound: state one below 1e20 in magnitude",
    "need a finite {} bound: state one below 1e20 in magnitude for each",
)
_VAST = (
    f"has only an implied bound past the limit of {MAX_DECIMAL_DIGITS} digits: state one",
    f"have only implied bounds past the limit of {MAX_DECIMAL_DIGITS} digits: state bounds",
)


def make_discrete(program: Program) -> dict[int, int]:
    """Leaves every column an integer between two integers. Raises InputError.

    Column c of the result stands for the variable times `units[c]`, if the result has that.
    """
    return _Implications(program).run()


class _Implications:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.units: dict[int, int] = {}  # of the continuous columns that are known to be discrete
        self.doubtful: list[int] = []
        self.work = 0
        self.vast: set[int] = set()
        self.is_doubtful = Text(bytes(self.program.flags.size))
        # The terms of a doubtful column are a chain of links: `next << 32 | 2 row + is_positive`.
        self.heads, self.links = Integers(), Integers(bytes(8))
        self.lacks, self.pending = Ints(), Integers()  # by 3 row + what it lacks

    def run(self) -> dict[int, int]:
        for column in range(self.program.flags.size):
            self._pace()
            self._tidy(column)
        if self.doubtful:
            self._count()
            self._propagate()
            self._settle()
        return self._scale()

    def _pace(self) -> int:
        self.work += 1
        if self.work & 0xFFF == 0:
            poll()
        return 0

    def _tidy(self, column: int) -> int:
        program, flags = self.program, self.program.flags.at[column]
        lower, upper = program.lower[column], program.upper[column]
        if flags & BINARY:
            if lower is None or lower < 0 or (upper is not None and upper > 1):
                cause = "a binary's wider bounds are cut to 0 and 1; some solvers keep them"
                program.warn(program.offsets.at[column], cause, program.names[column])
            lower = 0 if lower is None or lower < 0 else lower
            upper = 1 if upper is None or upper > 1 else upper
        if flags & INTEGER:
            program.lower[column] = lower if lower is None else -(-lower // 1)
            program.upper[column] = upper if upper is None else upper // 1
        if lower is None or upper is None or not (flags & INTEGER or self._is_fixed(column)):
            self.doubtful.append(column)
            self.is_doubtful.at[column] = True
        return 0

    def _is_fixed(self, column: int) -> bool:
        """Then it is discrete. So is one without any value."""
        lower, upper = self.program.lower[column], self.program.upper[column]
        if lower is None or upper is None or lower < upper:
            return False
        self.units[column] = lower.denominator
        return True

    def _is_discrete(self, column: int) -> bool:
        return self.program.flags.at[column] & INTEGER != 0 or column in self.units

    def _is_positive(self, term: int) -> bool:
        entry = self.program.values.at[term]
        positive: bool = self.program.values.get(term) > 0 if entry == WIDE else entry > 0
        return positive

    def _count(self) -> int:
        program = self.program
        self.heads.reserve(program.flags.size)
        self.lacks.reserve(3 * program.lines.size)
        for row in range(program.lines.size):
            self._pace()
            links = self.links.size
            for term in range(program.starts.at[row], program.starts.at[row + 1]):
                self._pace()
                column = program.columns.at[term]
                if self.is_doubtful.at[column] and program.values.at[term]:
                    is_positive = self._is_positive(term)
                    self.links.push(self.heads.at[column] << 32 | 2 * row + is_positive)
                    self.heads.at[column] = self.links.size - 1
                    self.lacks.at[3 * row + (not is_positive)] += program.lower[column] is None
                    self.lacks.at[3 * row + is_positive] += program.upper[column] is None
                    self.lacks.at[3 * row + _STEPS] += not self._is_discrete(column)
            for task in range(3 * row, 3 * row + 3 * (self.links.size > links)):
                if self.lacks.at[task] <= 1:
                    self.pending.push(task)
        return 0

    def _propagate(self) -> int:
        done = 0
        while done < self.pending.size:
            self._pace()
            row, what = self.pending.at[done] // 3, self.pending.at[done] % 3
            done += 1
            if row in self.program.conditions:
                continue
            if what == _STEPS:
                self._imply_steps(row)
            else:
                self._imply_bounds(row, 1 if what == _FLOOR else -1)
        return 0

    def _gain(self, column: int, what: int) -> int:
        """The column now has a lower bound, an upper one, or steps."""
        link = self.heads.at[column]
        while link:
            self._pace()
            row, is_positive = self.links.at[link] >> 1 & 0x7FFFFFFF, self.links.at[link] & 1
            task = 3 * row + (what if is_positive or what == _STEPS else 1 - what)
            self.lacks.at[task] -= 1
            if self.lacks.at[task] <= 1:
                self.pending.push(task)
            link = self.links.at[link] >> 32
        return 0

    def _imply_bounds(self, row: int, sign: int) -> int:
        """Gives the columns the bounds that they lack, from the upper side of `sign` times it."""
        program = self.program
        side = program.most[row] if sign > 0 else program.least[row]
        if side is None or (program.huge and (row, sign) in program.huge):
            return 0
        start, end = program.starts.at[row], program.starts.at[row + 1]
        room, unlimited = None, -1
        for term in range(start, end):
            self._pace()
            column = program.columns.at[term]
            if not (self.is_doubtful.at[column] and program.values.at[term]):
                continue
            is_upper = self._is_positive(term) == (sign > 0)
            if (program.upper if is_upper else program.lower)[column] is not None:
                continue
            if room is None:
                room, unlimited = self._room(row, sign, side)
            if unlimited < 0 or unlimited == term:
                self._adopt(column, is_upper, room, abs(program.values.get(term)))
        return 0

    def _room(self, row: int, sign: int, side: Number) -> tuple[int, int]:
        """What the terms' least values leave of it, rounded up, and the term without one or -1."""
        program, unlimited = self.program, -1
        least: Number = 0
        for term in range(program.starts.at[row], program.starts.at[row + 1]):
            self._pace()
            value, column = sign * program.values.get(term), program.columns.at[term]
            end = program.lower[column] if value > 0 else program.upper[column]
            if end is not None:
                least += value * end
            elif value:
                unlimited = term
        scaled = sign * side.numerator * program.scales[row]
        return -((least * side.denominator - scaled) // side.denominator), unlimited

    def _adopt(self, column: int, is_upper: bool, room: int, size: int) -> int:
        """The column may be `room / size` from its other bound, or from 0 if it has none."""
        program, sign = self.program, 1 if is_upper else -1
        self._pace()
        other = (program.lower if is_upper else program.upper)[column] or 0
        bound = -sign * (-(sign * other * size + room) // size)
        if abs(bound) >= TOO_LONG:
            self.vast.add(column)
            return 0
        (program.upper if is_upper else program.lower)[column] = bound
        self._gain(column, _CEILING if is_upper else _FLOOR)
        if not self._is_discrete(column) and self._is_fixed(column):
            self._gain(column, _STEPS)
        return 0

    def _imply_steps(self, row: int) -> int:
        """An equality's one continuous column moves in steps, since all the others do."""
        program, side = self.program, self.program.least[row]
        if self.lacks.at[3 * row + _STEPS] != 1 or side is None or side != program.most[row]:
            return 0
        start, end = program.starts.at[row], program.starts.at[row + 1]
        own = start
        while not program.values.at[own] or self._is_discrete(program.columns.at[own]):
            own += 1
        size = program.values.get(own)
        unit = Fraction(side * program.scales[row], size).denominator
        for term in range(start, end):
            self._pace()
            divisor = size * self.units.get(program.columns.at[term], 1)
            if unit < TOO_LONG and (value := program.values.get(term)) * unit % divisor:
                unit = lcm(unit, Fraction(value, divisor).denominator)
        if unit < TOO_LONG:
            self.units[program.columns.at[own]] = unit
            self._gain(program.columns.at[own], _STEPS)
        return 0

    def _settle(self) -> int:
        """Fixes the columns that nothing depends on, and refuses all that remain in doubt."""
        program = self.program
        faults: dict[tuple[str, ...], list[int]] = {}
        needs_lower = tuple([each.format("lower") for each in _UNBOUNDED])
        needs_upper = tuple([each.format("upper") for each in _UNBOUNDED])
        for column in self.doubtful:
            self._pace()
            lower, upper = program.lower[column], program.upper[column]
            if not self.heads.at[column]:
                value = 0 if lower is None or lower < 0 else lower
                program.bound(column, 0, value if upper is None or value < upper else upper)
                self._is_fixed(column)
                cause = "in no row and without a finite range of values, so fixed nearest to 0"
                program.warn(program.offsets.at[column], cause, program.names[column])
            elif not self._is_discrete(column):
                faults.setdefault(_CONTINUOUS, []).append(column)
            elif lower is None or upper is None:
                fault = needs_lower if lower is None else needs_upper
                faults.setdefault(_VAST if column in self.vast else fault, []).append(column)
        if faults:
            lines = [self._refusal(fault, columns) for fault, columns in faults.items()]
            raise InputError("\n".join(lines), True)
        return 0

    def _refusal(self, fault: tuple[str, ...], columns: list[int]) -> str:
        program = self.program
        where = place(program.source, program.text, program.offsets.at[columns[0]])
        names = b'", "'.join([program.names[column] for column in columns]).decode()
        if len(columns) == 1:
            return f'{where}: the variable "{names}" {fault[0]}'
        return f'{where}: {len(columns)} variables {fault[1]}: "{names}"'

    def _scale(self) -> dict[int, int]:
        program = self.program
        for column, unit in self.units.items():
            self._pace()
            lower, upper = program.lower[column], program.upper[column]
            assert lower is not None and upper is not None
            program.lower[column], program.upper[column] = -(-lower * unit // 1), upper * unit // 1
        return {column: unit for column, unit in self.units.items() if unit != 1}
