# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False
"""From statements to linear constraints and an objective to minimise.

Products, `!=` and soft constraints take helper variables. The problem's variables determine every
helper, so models correspond one to one. The order of terms, constraints and helpers decides the
CNF of `--classic`.
"""

from optbase.problem import PRODUCT, poll
from optbase.problem.problem import Problem
from optbase.problem.statements import Statements
from optbase.problem.store import Ints, Store, merged


def linearise(statements: Statements, variables: "int | None" = None) -> Problem:
    """Helpers are numbered after `variables`, by default the used ones.

    No sum has a zero or a variable twice, and each constraint has one bound or two equal ones.
    The objective plus the offset is the stated objective, negated for `max:`.
    """
    if variables is None:
        variables = statements.used_variables
    elif variables < statements.used_variables:
        raise ValueError(f"{statements.used_variables} variables are in use, not {variables}")
    return _Lineariser(statements, variables).problem()


class _Lineariser:
    def __init__(self, statements: Statements, variables: int) -> None:
        self.statements = statements
        self.variables = variables
        self.rows = Store()
        self.helpers: dict[tuple[int, ...], int] = {}  # of products
        self.offset = 0
        self.costly: list[int] = []  # The terms of the soft constraints' cost.
        self.costs: list[int] = []

    def problem(self) -> Problem:
        statements = self.statements
        literals: list[int] = []
        coefficients: list[int] = []
        if len(statements.goal):
            plain = statements.goal.is_plain(0, Ints())
            literals, coefficients, self.offset = self._sum(statements.goal, 0, plain)
            if statements.maximises:
                coefficients, self.offset = [-each for each in coefficients], -self.offset
        self._add_constraints()
        if statements.soft:
            literals, coefficients, constant = merged(self.costly, self.costs)
            self.offset += constant
            if statements.top_cost is not None:
                self._emit(literals, coefficients, None, statements.top_cost - 1 - self.offset)
        return Problem(self.variables, self.rows, (literals, coefficients), self.offset)

    def _add_constraints(self) -> int:
        statements, stated, seen = self.statements, self.statements.constraints, Ints()
        copied = 0
        for row in range(len(stated)):
            plain = stated.is_plain(row, seen)
            if not plain or statements.is_soft(row) or statements.is_unequal(row):
                for unchanged in range(copied, row):
                    self.rows.push_row(stated, unchanged)
                copied = row + 1
                self._rewrite(row, plain)
        if copied == 0 and len(self.rows) == 0:
            self.rows = stated.copy()
        else:
            for unchanged in range(copied, len(stated)):
                self.rows.push_row(stated, unchanged)
        return 0

    def _emit(
        self,
        literals: "list[int]",
        coefficients: "list[int]",
        lower: "int | None",
        upper: "int | None",
    ) -> int:
        self.rows.open(literals, coefficients)
        return self.rows.close(lower, upper)

    def _sum(self, store: Store, row: int, plain: bool) -> "tuple[list[int], list[int], int]":
        """Literals, coefficients and a constant."""
        terms, coefficients, _, _ = store.row(row)
        if plain:
            return terms, coefficients, 0
        for place in range(len(terms)):
            if place & 0xFFF == 0xFFF:
                poll()
            term = terms[place]
            if not coefficients[place]:
                terms[place] = 0
            elif term >= PRODUCT:
                terms[place] = self._product(term)
        return merged(terms, coefficients)

    def _product(self, term: int) -> int:
        """A literal equal to the product, or 0 if that is always false."""
        factors = tuple(sorted(set(self.statements.product(term))))
        if len(factors) == 1:
            return factors[0]
        if len({abs(factor) for factor in factors}) < len(factors):
            return 0
        if factors not in self.helpers:
            self.variables += 1
            helper = self.helpers[factors] = self.variables
            for factor in factors:
                self._emit([-helper, factor], [1, 1], 1, None)
            self._emit([helper] + [-each for each in factors], [1] * (len(factors) + 1), 1, None)
        return self.helpers[factors]

    def _rewrite(self, row: int, plain: bool) -> int:
        statements, stated = self.statements, self.statements.constraints
        weight = statements.weights.get(row) if statements.is_soft(row) else None
        if weight is not None and not (weight and statements.soft):
            return 0
        literals, coefficients, constant = self._sum(stated, row, plain)
        lower, upper = stated.lower.get(row), stated.upper.get(row)
        lower = None if lower is None else lower - constant
        upper = None if upper is None else upper - constant
        if weight is None:
            if statements.is_unequal(row):
                bound = stated.lower.get(row) - constant
                return self._split(literals, coefficients, bound - 1, bound + 1)
            return self._emit(literals, coefficients, lower, upper)
        if len(literals) <= 1:
            when_false = 0 if statements.admits(row, constant) else weight
            self.offset += when_false
            if literals:
                when_true = 0 if statements.admits(row, constant + coefficients[0]) else weight
                self._charge(literals[0], when_true - when_false)
            return 0
        if statements.is_unequal(row):
            self.offset += weight
            weight = -weight
        if lower is not None:
            self._charge(-self._split(literals, coefficients, lower - 1, lower), weight)
        if upper is not None:
            self._charge(self._split(literals, coefficients, upper, upper + 1), weight)
        return 0

    def _charge(self, literal: int, cost: int) -> int:
        self.costly.append(literal)
        self.costs.append(cost)
        return 0

    def _split(self, literals: "list[int]", coefficients: "list[int]", low: int, high: int) -> int:
        """A helper that forces `sum <= low` when false and `sum >= high` when true."""
        self.variables += 1
        helper = self.variables
        least = sum([each for each in coefficients if each < 0])
        most = sum(coefficients) - least
        if least < high:
            self._emit([*literals, -helper], [*coefficients, high - least], high, None)
        if most > low:
            self._emit([*literals, helper], [*coefficients, low - most], None, low)
        return helper
