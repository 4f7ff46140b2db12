# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""An integer program as statements: each column is its lower bound plus a binary number."""

from fractions import Fraction
from math import lcm

from optbase.opb.decimals import Number, ratio
from optbase.opb.digits import ProgramNotation
from optbase.opb.errors import quote
from optbase.opb.implication import make_discrete
from optbase.opb.program import Objective, Program
from optbase.opb.spelling import digit_names, spelled
from optbase.problem import ABOVE, BELOW, EQUAL, MAX_VARIABLES, NARROW, WIDE, poll
from optbase.problem.statements import Statements
from optbase.problem.store import Ints, Store, Text

_NO_TOLERANCE = Fraction(1, 1_000_000)  # Gurobi's default


def statements_of_program(program: Program) -> Statements:
    """Raises InputError for columns that are continuous or unbounded."""
    return _Expansion(program, make_discrete(program)).run()


class _Expansion:
    def __init__(self, program: Program, units: dict[int, int]) -> None:
        self.program, self.units, self.statements = program, units, Statements()
        self.firsts = Ints()  # Column c has the variables from `firsts.at[c]` to the next's first.
        self.is_shifted = Text()  # whether its lower bound is not 0
        self.spans: dict[int, int] = {}  # of the columns whose digits can pass their upper bound
        self.work = 0  # since the last poll

    def run(self) -> Statements:
        program, statements = self.program, self.statements
        self._name_digits()
        for row in range(program.lines.size):
            self._pace(1)
            self._add_row(row)
        rows = len(statements)
        self._limit_digits()
        scale, constant = self._add_objectives()
        columns = program.names, program.lower, program.upper, self.units
        statements.notation = ProgramNotation(columns, scale, constant, rows)
        statements.notation.comment = program.numerals.comment()
        statements.warning = program.warning()
        return statements

    def _pace(self, work: int) -> int:
        self.work += work
        if self.work > 1 << 14:
            self.work = 0
            poll()
        return 0

    def _name_digits(self) -> int:
        program, statements, count = self.program, self.statements, 0
        for column in range(program.flags.size):
            span: int = program.upper[column] - program.lower[column]  # type: ignore[operator, assignment]
            self.firsts.push(count + 1)
            self.is_shifted.push(program.lower[column] != 0)
            if span == 1 and not self.is_shifted.at[column]:
                count = statements.add_name(spelled(program.names[column]))
            else:
                if span < 0 or span & (span + 1):
                    self.spans[column] = span
                for name in digit_names(program.names[column], span):
                    count = statements.add_name(name)
            self._pace(2 + count - self.firsts.at[column])
            if count > MAX_VARIABLES:
                cause = f"there are more variables than the limit of {MAX_VARIABLES}"
                raise program.error(program.offsets.at[column], cause, True)
        self.firsts.push(count + 1)
        statements.grow(count)
        return 0

    def _unit(self, row: int) -> int:
        """What the row's values must be multiplied by, to be whole for a step of each column."""
        program, unit = self.program, 1
        if self.units:
            for term in range(program.starts.at[row], program.starts.at[row + 1]):
                self._pace(1)
                if program.columns.at[term] in self.units:
                    unit = lcm(unit, self.units[program.columns.at[term]])
        return unit

    def _push(self, row: int, factor: int, store: Store) -> int:
        """Adds the row's values, times a multiple of its unit. Returns their constant part."""
        program, constant, is_plain = self.program, 0, factor == 1
        for term in range(program.starts.at[row], program.starts.at[row + 1]):
            column, entry = program.columns.at[term], program.values.at[term]
            if entry == 0:
                continue
            first = self.firsts.at[column]
            width = self.firsts.at[column + 1] - first
            self._pace(1 + width)
            if is_plain and entry != WIDE and width < 62 and max(entry, -entry) < NARROW >> width:
                self._push_narrow(first, width, entry, store)
                if self.is_shifted.at[column]:
                    constant += program.values.get(term) * program.lower[column]
                continue
            value = program.values.wide[term] if entry == WIDE else entry
            if not is_plain:
                value = value * factor // self.units.get(column, 1)
            if self.is_shifted.at[column]:
                constant += value * program.lower[column]
            for place in range(width):
                store.literals.push(first + place)
                store.coefficients.append(value << place if place else value)
        return constant

    def _push_narrow(self, first: int, width: int, entry: int, store: Store) -> int:
        literals, coefficients, start = store.literals, store.coefficients, store.literals.size
        if start + width > min(literals.room, coefficients.room):
            literals.reserve(start + width)
            coefficients.reserve(start + width)
        for place in range(width):
            literals.at[start + place], coefficients.at[start + place] = first + place, entry
            entry += entry
        literals.size = coefficients.size = start + width
        return 0

    def _add_row(self, row: int) -> int:
        least, most = self.program.least[row], self.program.most[row]
        if least is None and most is None:
            return 0
        unit = self._unit(row)
        scale = self.program.scales[row] * unit
        lower = None if least is None else -(-least.numerator * scale // least.denominator)
        upper = None if most is None else most.numerator * scale // most.denominator
        if lower is not None and lower == upper and row not in self.program.conditions:
            return self._add_side(row, unit, 0, lower)
        if lower is not None:
            self._add_side(row, unit, -1, lower)
        if upper is not None:
            self._add_side(row, unit, 1, upper)
        return 0

    def _add_side(self, row: int, unit: int, side: int, bound: int) -> int:
        """The sum is at most the bound for a `side` of 1, at least it for -1, and equal for 0."""
        program, store = self.program, self.statements.constraints
        start, line = store.literals.size, program.lines.at[row]
        if program.conditions and row in program.conditions:
            bound = -side * bound - self._push(row, -side * unit, store)
            lack = max(0, bound - store.coefficients.total(start, store.literals.size, -1))
            self.statements.close(ABOVE | EQUAL, bound - self._excuse(row, lack), None, line)
            return 0
        bound -= self._push(row, unit, store)
        if program.huge and (row, side) in program.huge:
            if side * store.coefficients.total(start, store.literals.size, side) <= side * bound:
                store.literals.size = store.coefficients.size = start
                return 0
            cause = "a side of 1e20 or more is taken as written; other solvers take it as infinite"
            program.warn(program.huge[row, side], cause, program.word(program.huge[row, side]))
        relation = EQUAL | (BELOW if side > 0 else ABOVE if side < 0 else 0)
        self.statements.close(relation, bound, None, line)
        return 0

    def _excuse(self, row: int, lack: int) -> int:
        """Lets the open sum gain `lack` where the row's condition fails. Returns the constant."""
        program, store = self.program, self.statements.constraints
        column, value = program.conditions[row]
        lower, upper = program.lower[column], program.upper[column]
        if column in self.units or not {value, lower, upper} <= {0, 1}:
            cause = "must be binary, and tested for 0 or 1"
            name = quote(program.names[column])
            raise program.error(program.offsets.at[column], f"the indicator {name} {cause}")
        if (lower, upper) != (0, 1):
            return lack if lower != value else 0
        store.literals.push(self.firsts.at[column])
        store.coefficients.append(-lack if value else lack)
        return lack if value else 0

    def _limit_digits(self) -> int:
        program, store, line, counted = self.program, self.statements.constraints, 1, 0
        for column, span in self.spans.items():
            self._pace(1)
            while counted < program.offsets.at[column]:
                line += program.numerals.at[counted] == ord("\n")
                counted += 1
            weight = 1
            for literal in range(self.firsts.at[column], self.firsts.at[column + 1]):
                self._pace(1)
                store.literals.push(literal)
                store.coefficients.append(weight)
                weight += weight
            self.statements.close(BELOW | EQUAL, span, None, line)
        return 0

    def _levels(self) -> list[list[Objective]]:
        """The objectives of each priority, the highest first."""
        by_priority: dict[Number, list[Objective]] = {}
        for each in self.program.objectives:
            by_priority.setdefault(each.priority, []).append(each)
        levels = [by_priority[priority] for priority in sorted(by_priority, reverse=True)]
        for each in [each for level in levels[:-1] for each in level]:
            if each.abstol > _NO_TOLERANCE or each.reltol:
                cause = "an objective's tolerances are not supported: set AbsTol and RelTol to 0"
                raise self.program.error(each.offset, cause, True)
        return levels

    def _add_objectives(self) -> tuple[int, Number]:
        """Returns one scale and one constant for all: a later objective states its difference."""
        program, statements, goal = self.program, self.statements, self.statements.goal
        levels, scale = self._levels(), 1
        for each in program.objectives:
            own = program.scales[each.row] * self._unit(each.row) * each.weight.denominator
            constant = each.weight * each.constant if len(levels) > 1 else 0
            scale = lcm(scale, own, constant.denominator)
        first: Number = 0
        for rank, level in enumerate(levels):
            constant = 0
            for each in level:
                factor = each.weight * scale // program.scales[each.row]
                constant += each.weight * each.constant * scale + self._push(each.row, factor, goal)
            if rank == 0:
                first = constant
            for literal in (1, -1) if constant != first and statements.variables else ():
                goal.literals.push(literal)
                goal.coefficients.append(int(constant - first))
            if goal.literals.size or first or len(levels) > 1:
                statements.close_objective(program.maximises)
        return scale, ratio(first.numerator, first.denominator * scale)
