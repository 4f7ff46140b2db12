# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The linear formula that a proof starts from, as docs/checking.md defines it.

With a proof the searches solve this very formula, so nothing has to be derived to reach it.
"""

from optbase.opb.notation import ClauseNotation
from optbase.problem import NONE, PRODUCT
from optbase.problem.problem import Problem
from optbase.problem.statements import Statements
from optbase.problem.store import Integers, Ints, Store, Text, merged
from optbase.proof.writer import positive

_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
_IN_NAMES = _LETTERS + b"0123456789[]{}_^-"
_HOLDS, _IS_ABOVE, _IS_PRODUCT = b"bnp"  # what a helper says, and the letter in its name


class Formula:
    """Row i of `problem` has its sides from step `first_steps[i]` on, and `steps` are all.

    Each helper has a kind, and a subject: the row of its statement, or the term of its product.
    """

    def __init__(self, statements: Statements, is_old: bool) -> None:
        self.statements, self.variables = statements, statements.used_variables
        self.rows, self.first_steps, self.steps = Store(), Ints(), 0
        self.kinds, self.subjects = Text(), Integers()
        self.products: dict[frozenset[int], int] = {}
        notation = statements.notation
        self.has_clauses = isinstance(notation, ClauseNotation)
        is_headless = isinstance(notation, ClauseNotation) and not notation.has_header
        self.is_veripb = is_headless and not is_old  # the one kind of WCNF that VeriPB 3 loads
        self.constant = 0
        self.costly: list[int] = []
        self.costs: list[int] = []
        if len(self.statements.goal):
            self.costly, self.costs = self._sum(self.statements.goal, 0)
            if statements.maximises:
                self.costs = [-each for each in self.costs]
        self._add_statements()
        literals, costs, offset = merged(self.costly, self.costs)
        offset += self.constant
        if statements.top_cost is not None:
            self._emit(literals, costs, None, statements.top_cost - 1 - offset)
        for factors, helper in self.products.items():
            ones, size = [1] * len(factors), len(factors)
            self._emit([-helper, *sorted(factors)], [size, *ones], size, None)
            self._emit([helper, *[-each for each in sorted(factors)]], [1, *ones], 1, None)
        self.problem = Problem(self.variables, self.rows, (literals, costs), offset)
        self._name(is_old)

    def complete(self, model: bytes) -> bytes:
        """With the values that the problem's variables give the helpers."""
        statements, values, first = self.statements, Text(model), self.statements.used_variables
        for helper in range(self.kinds.size):
            subject = self.subjects.at[helper]
            if self.kinds.at[helper] == _HOLDS:
                values.at[first + helper] = statements._holds(subject, model)
            elif self.kinds.at[helper] == _IS_PRODUCT:
                values.at[first + helper] = statements._is_true(subject, model)
            else:
                stated = statements.constraints
                total = statements._total(stated, subject, model)
                values.at[first + helper] = total > stated.lower.get(subject)
        return values.contents()

    def _add_statements(self) -> int:
        statements, stated, seen = self.statements, self.statements.constraints, Ints()
        for row in range(len(stated)):
            is_soft = statements.is_soft(row)
            if stated.is_plain(row, seen) and not is_soft and not statements.is_unequal(row):
                self._count(self.rows.push_row(stated, row))
            elif is_soft and statements.soft and self.is_veripb:
                self._add_soft_clause(row)
            else:
                literals, weights = self._sum(stated, row)
                if not is_soft or statements.soft:
                    self._add(row, literals, weights)
        return 0

    def _add_soft_clause(self, row: int) -> int:
        """Its length as written decides: `1 1` is no unit clause."""
        written, weight = self.statements.constraints.row(row)[0], self.statements.weights.get(row)
        if written:
            self.costs.append(weight)
            self.costly.append(-(self._helper(_HOLDS, row) if len(written) > 1 else written[0]))
        else:
            self.constant += weight
        if len(written) > 1:
            clause = [*dict.fromkeys(written), self.costly[-1]]
            self._emit(clause, [1] * len(clause), 1, None)
        return 0

    def _add(self, row: int, literals: list[int], weights: list[int]) -> int:
        statements, stated, guard = self.statements, self.statements.constraints, 0
        lower, upper = stated.lower.get(row), stated.upper.get(row)
        is_unequal = statements.is_unequal(row)
        if statements.is_soft(row):
            self.costs.append(statements.weights.get(row))
            is_unit = weights == [1] and abs(literals[0]) <= statements.used_variables
            if is_unit and statements.statement(row)[2:4] == (">=", 1):
                self.costly.append(-literals[0])
                return 0
            guard = self._helper(_HOLDS, row)
            self.costly.append(-guard)
            if self.costs[-1] < 0:
                guard = -guard
                if lower is not None and upper is not None:
                    is_unequal = not is_unequal
                else:
                    below = None if lower is None else lower - 1
                    lower, upper = None if upper is None else upper + 1, below
        above = self._helper(_IS_ABOVE, row) if is_unequal else 0
        if lower is not None:
            self._guarded(literals, weights, lower + is_unequal, above, guard)
        if upper is not None:
            self._guarded(literals, [-each for each in weights], is_unequal - upper, -above, guard)
        return 0

    def _guarded(
        self, literals: list[int], weights: list[int], degree: int, inner: int, outer: int
    ) -> int:
        if inner or outer:
            literals, weights, degree = positive((literals, weights, degree))
        for guard in (inner, outer):
            if guard and degree > 0:
                literals.append(-guard)
                weights.append(degree)
        return self._emit(literals, weights, degree, None)

    def _sum(self, store: Store, row: int) -> tuple[list[int], list[int]]:
        literals, weights, _, _ = store.row(row)
        if self.has_clauses:
            literals = list(dict.fromkeys(literals))
            return literals, [1] * len(literals)
        for place in range(len(literals) if self.statements.factors.size else 0):
            if literals[place] >= PRODUCT:
                factors = frozenset(self.statements.product(literals[place]))
                if factors not in self.products:
                    self.products[factors] = self._helper(_IS_PRODUCT, literals[place])
                literals[place] = self.products[factors]
        return literals, weights

    def _helper(self, kind: int, subject: int) -> int:
        self.kinds.push(kind)
        self.subjects.push(subject)
        self.variables += 1
        return self.variables

    def _emit(
        self, literals: list[int], weights: list[int], lower: "int | None", upper: "int | None"
    ) -> int:
        self.rows.open(literals, weights)
        return self._count(self.rows.close(lower, upper))

    def _count(self, row: int) -> int:
        self.first_steps.push(self.steps + 1)
        self.steps += (self.rows.lower.at[row] != NONE) + (self.rows.upper.at[row] != NONE)
        return 0

    def _name(self, is_old: bool) -> int:
        """Sets `names`, each followed by a space, and the `prefix` of those that are our own."""
        statements, text, products = self.statements, Text(), 0
        initials = _LETTERS if is_old else _LETTERS + b"_"
        kept = {
            word
            for word in statements.words
            if len(word) > 1 and word[0] in initials and not word.strip(_IN_NAMES)
        }
        prefix = b"z_" if is_old else b"_"
        while any([word.startswith(prefix) for word in kept]):
            prefix += b"_"
        statements._name_up_to(statements.used_variables)
        for variable in range(1, statements.used_variables + 1):
            number = statements.indices.at[variable - 1]
            if number > 0:
                text.push(ord("x"))
                text.write_digits(number)
            elif statements.words[~number] in kept:
                text.write(statements.words[~number])
            else:
                text.write(prefix + b"v%d" % variable)
            text.push(ord(" "))
        for helper in range(self.kinds.size):
            is_product = self.kinds.at[helper] == _IS_PRODUCT
            products += is_product
            text.write(prefix)
            text.push(self.kinds.at[helper])
            text.write_digits(products if is_product else self.subjects.at[helper] + 1)
            text.push(ord(" "))
        self.names, self.prefix = text.contents(), prefix
        return 0
