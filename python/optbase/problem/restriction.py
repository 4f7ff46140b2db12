# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""A part of a problem, as a problem of its own with its variables numbered from 1."""

from optbase.problem import FREE, NARROW, NONE, WIDE
from optbase.problem.problem import Problem
from optbase.problem.store import Ints, Store, Text


class Restriction:
    """What is left if each variable has its byte of `values`, unless that is FREE.

    Rows without a free variable are left out, whether or not they hold. `problem` is linear, not
    normalised, and its variable v is `variables[v - 1]`.
    """

    def __init__(self, problem: Problem, values: bytes) -> None:
        self.values, self.numbers, self.variables = Text(values), Ints(), Ints()
        self._number()
        literals, costs, offset = self._objective(problem.objective[0], problem.objective[1])
        rows = self._rows(problem.constraints)
        self.problem = Problem(
            self.variables.size, rows, (literals, costs), problem.offset + offset
        )

    def _number(self) -> int:
        self.numbers.reserve(self.values.size + 1)
        for variable in range(1, self.values.size + 1):
            if self.values.at[variable - 1] == FREE:
                self.variables.push(variable)
                self.numbers.at[variable] = self.variables.size
        return 0

    def _objective(self, literals: list[int], costs: list[int]) -> tuple[list[int], list[int], int]:
        kept, kept_costs, offset = [], [], 0
        for term in range(len(literals)):
            literal = literals[term]
            if number := self.numbers.at[abs(literal)]:
                kept.append(number if literal > 0 else -number)
                kept_costs.append(costs[term])
            elif self.values.at[abs(literal) - 1] == (literal > 0):
                offset += costs[term]
        return kept, kept_costs, offset

    def _rows(self, source: Store) -> Store:
        """The coefficients are positive."""
        rows, numbers, values = Store(), self.numbers.at, self.values.at
        for row in range(len(source)):
            source.pace(row)
            start, end, free, total = source.starts.at[row], source.starts.at[row + 1], 0, 0
            for term in range(start, end):
                literal = source.literals.at[term]
                free |= numbers[abs(literal)]
                amount = source.coefficients.at[term] * (values[abs(literal) - 1] == (literal > 0))
                total = min(NARROW - 1, total + min(NARROW, amount))
            is_narrow = total < NARROW - 1 and source.lower.at[row] != WIDE
            if not free or (
                is_narrow and total >= source.lower.at[row] and source.upper.at[row] == NONE
            ):
                continue
            true = total if is_narrow else 0
            for term in range(start, end):
                literal = source.literals.at[term]
                if number := numbers[abs(literal)]:
                    rows.push_term(source, term, 1)
                    rows.literals.at[rows.literals.size - 1] = number if literal > 0 else -number
                elif not is_narrow and values[abs(literal) - 1] == (literal > 0):
                    true += source.coefficients.get(term)
            upper = source.upper.get(row)
            rows.close(source.lower.get(row) - true, None if upper is None else upper - true)
        return rows

    def numbered(self, literals: list[int]) -> list[int]:
        """Literals of free variables, as `problem` has them."""
        return [self.numbers.at[abs(each)] * (1 if each > 0 else -1) for each in literals]

    def whole(self, model: bytes) -> bytes:
        """The assignment of all variables, for one of the free ones."""
        values = Text(self.values.contents())
        for index in range(self.variables.size):
            values.at[self.variables.at[index] - 1] = model[index]
        return values.contents()

    def part(self, model: bytes) -> bytes:
        values = Text()
        for index in range(self.variables.size):
            values.push(model[self.variables.at[index] - 1])
        return values.contents()
