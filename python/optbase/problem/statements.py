# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False
"""A problem as its file or its program states it, and what a model makes of it."""

from _operator import index

from optbase.opb.integers import format_integer
from optbase.problem import (
    ABOVE,
    BELOW,
    EQUAL,
    MAX_VARIABLES,
    NARROW,
    NONE,
    PRODUCT,
    RELATIONS,
    UNEQUAL,
    WIDE,
    poll,
)
from optbase.problem.store import Integers, Ints, Store, Text, checked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from fractions import Fraction
    from typing import Any

    from optbase.opb.notation import Notation

    Term = int | tuple[int, ...]


class Statements:
    """Sums are as written: a variable may repeat, a coefficient be zero and a term be a product.

    The variables past `used_variables` occur in no statement, and a model may leave them out.
    """

    def __init__(self, variables: int = 0) -> None:
        self.constraints = Store()  # The bounds of `!=` are those of `=`.
        self.marks = Integers()  # For each constraint, 8 * line + relation. No line is -1.
        self.weights = Integers()  # Up to the last soft constraint; None for a hard one.
        self.goal = Store()  # The objectives, by falling priority.
        self.later_maximise: list[bool] = []  # For each but the first.
        self.preserved: list[int] | None = None  # The variables that tell solutions apart.
        self.models: str | None = None  # "count" or "enumerate"
        self.factors = Ints()  # The term PRODUCT + p multiplies those from p up to a 0.
        self.indices = Ints()  # At v - 1: k if v is named xk, or ~k if it is named `words[k]`.
        self.words: list[bytes] = []
        self.maximises = self.soft = False
        self.top_cost: int | None = None
        self.warning: str | None = None
        self.notation: Notation | None = None  # of the answer, unless it is OPB's
        self.variables = self.used_variables = 0
        self.grow(variables)

    def __len__(self) -> int:
        return len(self.constraints)

    @property
    def terms(self) -> int:
        return self.constraints.terms + self.goal.terms

    @property
    def has_objective(self) -> bool:
        return self.soft or len(self.goal) > 0

    def grow(self, variables: int) -> None:
        """Put the variables up to this one in use."""
        if index(variables) > MAX_VARIABLES:
            raise ValueError(f"there are more variables than the limit of {MAX_VARIABLES}")
        self.used_variables = max(self.used_variables, variables)
        self.variables = max(self.variables, variables)

    def add(
        self,
        literals: "Iterable[Term]",
        coefficients: "Iterable[int]",
        relation: str,
        bound: int,
        weight: "int | None" = None,
        line: int = -1,
    ) -> None:
        """Add a constraint. A tuple of literals is their product; a weight makes it soft."""
        if relation not in RELATIONS[1:]:
            raise ValueError(f"the relation {relation!r} is none of {' '.join(RELATIONS[1:])}")
        bound, weight = index(bound), None if weight is None else index(weight)
        self._open(self.constraints, literals, coefficients)
        self.close(RELATIONS.index(relation), bound, weight, line)

    def minimise(self, literals: "Iterable[Term]", coefficients: "Iterable[int]") -> None:
        """Replace the objectives."""
        goal = Store()
        self._open(goal, literals, coefficients)
        goal.close(None, None)
        self.goal, self.maximises, self.soft, self.top_cost = goal, False, False, None
        self.later_maximise = []

    def add_objective(
        self, literals: "Iterable[Term]", coefficients: "Iterable[int]", maximises: bool
    ) -> None:
        """It decides between solutions that are equal in those before it."""
        self._open(self.goal, literals, coefficients)
        self.close_objective(maximises)

    def close_objective(self, maximises: bool) -> int:
        if self.goal.close(None, None):
            self.later_maximise.append(maximises)
        else:
            self.maximises = maximises
        return 0

    def selection(self, rows: "Iterable[int] | None" = None) -> "Statements":
        """These constraints, or all, over the same variables, without names or objective."""
        other = Statements(self.used_variables)
        other.factors = Ints(self.factors.contents())
        if rows is None:
            other.constraints = self.constraints.copy()
            other.marks = Integers(self.marks.contents())
            other.weights = Integers(self.weights.contents(), self.weights.wide)
            return other
        for each in rows:
            row = range(self.marks.size)[each]
            other.constraints.push_row(self.constraints, row)
            other.marks.push(self.marks.at[row])
            other.weights.append(self.weights.get(row) if self.is_soft(row) else None)
        return other

    def _open(self, store: Store, written: "Iterable[Term]", coefficients: "Iterable[int]") -> int:
        terms, largest = [], 0
        for term in written:
            if isinstance(term, tuple):
                terms.append(self.open_product())
                for factor in term:
                    literal = checked(factor, MAX_VARIABLES)
                    largest = max(largest, abs(literal))
                    self.factors.push(literal)
                self.factors.push(0)
            else:
                literal = checked(term, MAX_VARIABLES)
                largest = max(largest, abs(literal))
                terms.append(literal)
        store.open(terms, list(coefficients))
        self.grow(largest)
        return 0

    def open_product(self) -> int:
        """The term for the factors that are pushed next."""
        if self.factors.size >= PRODUCT:
            raise MemoryError
        return PRODUCT + self.factors.size

    def close(self, relation: int, bound: int, weight: "int | None", line: int) -> int:
        """Make a constraint of the terms that `constraints` got since its last one."""
        if self.marks.size >= self.constraints.starts.size:  # The last call failed halfway.
            self.marks.size -= 1
            self.weights.size = min(self.weights.size, self.marks.size)
        self.marks.push(8 * line + relation)
        if weight is not None:
            while self.weights.size < self.marks.size - 1:
                self.weights.push(NONE)
            self.weights.append(weight)
        if relation == UNEQUAL:
            return self.constraints.close(bound, bound)
        lower = None if relation & BELOW else bound if relation & EQUAL else bound + 1
        upper = None if relation & ABOVE else bound if relation & EQUAL else bound - 1
        return self.constraints.close(lower, upper)

    def is_soft(self, row: int) -> bool:
        return row < self.weights.size and self.weights.at[row] != NONE

    def soft_weights(self) -> "dict[int, int]":
        """By constraint."""
        found = {}
        for row in range(self.weights.size):
            if self.is_soft(row):
                found[row] = self.weights.get(row)
        return found

    def is_unequal(self, row: int) -> bool:
        unequal: bool = self.marks.at[row] & 7 == UNEQUAL
        return unequal

    def statement(self, row: int) -> "tuple[list[Term], list[int], str, int, int | None, int]":
        """A constraint as it was stated: the arguments of `add`."""
        terms, coefficients = self._written(self.constraints, row)
        relation, bound = self.marks.at[row] & 7, self.constraints.lower.get(row)
        if bound is None:
            bound = self.constraints.upper.get(row)
        if relation in (BELOW, ABOVE):
            bound += 1 if relation == BELOW else -1
        weight = self.weights.get(row) if self.is_soft(row) else None
        return terms, coefficients, RELATIONS[relation], bound, weight, self.marks.at[row] >> 3

    def objective(self, rank: int = 0) -> "tuple[list[Term], list[int]] | None":
        """The terms and coefficients after the first `min:` or `max:`, or a later one."""
        return self._written(self.goal, rank) if rank < len(self.goal) else None

    def _written(self, store: Store, row: int) -> "tuple[list[Term], list[int]]":
        stored: tuple[Any, ...] = store.row(row)
        terms, coefficients, _, _ = stored
        for place in range(len(terms) if self.factors.size else 0):
            if terms[place] >= PRODUCT:
                terms[place] = tuple(self.product(terms[place]))
        return terms, coefficients

    def product(self, term: int) -> "list[int]":
        factors, place = [], term - PRODUCT
        while self.factors.at[place]:
            factors.append(self.factors.at[place])
            place += 1
        return factors

    def standard_index(self, text: bytes, start: int, end: int) -> int:
        """12 if this part of the text is `x12`; 0 for a name of another form."""
        if not 2 <= end - start <= 10 or text[start] != ord("x") or text[start + 1] == ord("0"):
            return 0
        number = 0
        for place in range(start + 1, end):
            if not ord("0") <= text[place] <= ord("9"):
                return 0
            number = 10 * number + text[place] - ord("0")
        return number

    def add_name(self, name: bytes) -> int:
        """Name the first variable that has no name, and return it."""
        number = self.standard_index(name, 0, len(name))
        self.indices.push(number or ~len(self.words))
        if not number:
            self.words.append(name)
        return self.indices.size

    def declare(self, variables: int) -> int:
        """A header's count adds the rest of x1 to xN, if every name in use is among these."""
        for place in range(self.indices.size):
            if not 0 < self.indices.at[place] <= variables:
                return 0
        self.variables = max(self.variables, variables)
        return 0

    def name(self, variable: int) -> str:
        if not 0 < variable <= self.variables:
            raise IndexError(f"there is no variable {variable}")
        self._name_up_to(variable)
        number = self.indices.at[variable - 1]
        return f"x{number}" if number > 0 else self.words[~number].decode()

    def _name_up_to(self, variable: int) -> int:
        """Hand out the first free names of x1, x2, ... On demand, so a count takes no memory."""
        if variable > self.indices.size:
            count = min(max(variable, 2 * self.indices.size), self.variables)
            taken = bytearray(count + 1)
            for place in range(self.indices.size):
                if 0 < self.indices.at[place] <= count:
                    taken[self.indices.at[place]] = 1
            for number in range(1, count + 1):
                if number & 0xFFFFF == 0:
                    poll()
                if not taken[number] and self.indices.size < count:
                    self.indices.push(number)
        return 0

    def model_text(self, model: bytes) -> bytes:
        """` x1 -x2` and so on, for every variable. Those past the model's end are false."""
        if self.notation:
            return self.notation.model_text(self, bytes(model))
        return self._model_text(bytes(model))

    def user_value(self, value: int) -> "int | Fraction":
        """A value of the objective, in the scale of the file."""
        return self.notation.user_value(value) if self.notation else value

    def value_text(self, value: int) -> str:
        return self.notation.value_text(value) if self.notation else format_integer(value)

    def _model_text(self, model: bytes) -> bytes:
        self._name_up_to(self.variables)
        text = Text()
        for place in range(self.variables):
            if place & 0xFFFF == 0xFFFF:
                poll()
            text.push(ord(" "))
            if place >= len(model) or not model[place]:
                text.push(ord("-"))
            number = self.indices.at[place]
            if number > 0:
                text.push(ord("x"))
                text.write_digits(number)
            else:
                text.write(self.words[~number])
        return text.contents()

    def violation(self, model: bytes) -> "str | None":
        """Why the model is no solution, or None if it is one."""
        model = self._whole(model)
        row = self._first_violated(model)
        if row >= 0:
            _, _, relation, bound, _, line = self.statement(row)
            which = f"constraint {row + 1}" if line == -1 else f"the constraint on line {line}"
            left = format_integer(self._total(self.constraints, row, model))
            right = format_integer(bound)
            return f"{which} is violated: its left side is {left}, not {relation} {right}"
        if self.top_cost is not None and (cost := self.objective_value(model)) >= self.top_cost:
            return (
                f"the violated soft constraints cost {format_integer(cost)}, "
                f"which is not below the top cost {format_integer(self.top_cost)}"
            )
        return None

    def objective_value(self, model: bytes) -> int:
        """In the file's own sign; for WBO, the weight of the violated soft constraints."""
        model = self._whole(model)
        if len(self.goal):
            return self._total(self.goal, 0, model)
        cost: int = 0
        for row in range(self.weights.size):
            if self.is_soft(row) and not self._holds(row, model):
                cost += self.weights.get(row)
        return cost

    def objective_values(self, model: bytes) -> "list[int]":
        """`objective_value`, then those of the later objectives. Without an objective, none."""
        model = self._whole(model)
        values = [self.objective_value(model)] if self.has_objective else []
        for rank in range(1, len(self.goal)):
            values.append(self._total(self.goal, rank, model))
        return values

    def violated(self, model: bytes, rows: "Iterable[int] | None" = None) -> "list[int]":
        """Those of these constraints, or of the soft ones, that do not hold."""
        model, found = self._whole(model), []
        for row in range(self.weights.size if rows is None else 0):
            if self.is_soft(row) and not self._holds(row, model):
                found.append(row)
        for row in rows or ():
            if not 0 <= row < self.marks.size:
                raise IndexError(f"there is no constraint {row}")
            if not self._holds(row, model):
                found.append(row)
        return found

    def _whole(self, model: bytes) -> bytes:
        if len(model) < self.used_variables:
            raise ValueError(f"the model has {len(model)} of {self.used_variables} variables")
        return bytes(model)

    def _first_violated(self, model: bytes) -> int:
        for row in range(len(self.constraints)):
            if not self.is_soft(row) and not self._holds(row, model):
                return row
        return -1

    def _holds(self, row: int, model: bytes) -> bool:
        store = self.constraints
        store.pace(row)
        left = self._narrow_total(store, row, model)
        lower, upper = store.lower.at[row], store.upper.at[row]
        if WIDE in (left, lower, upper):
            return self.admits(row, self._total(store, row, model))
        within: bool = lower <= left and (upper == NONE or left <= upper)
        return within != self.is_unequal(row)

    def admits(self, row: int, left: int) -> bool:
        """Whether the constraint holds if its left side has this value."""
        lower, upper = self.constraints.lower.get(row), self.constraints.upper.get(row)
        within = (lower is None or lower <= left) and (upper is None or left <= upper)
        return within != self.is_unequal(row)

    def _narrow_total(self, store: Store, row: int, model: bytes) -> int:
        """The left side's value, or WIDE if it takes a wide number to find it."""
        total = 0
        for term in range(store.starts.at[row], store.starts.at[row + 1]):
            coefficient = store.coefficients.at[term]
            if coefficient == WIDE or not -NARROW < total < NARROW:
                return WIDE
            # A branch on the literal would be mispredicted half of the time.
            total += coefficient * self._is_true(store.literals.at[term], model)
        return total

    def _total(self, store: Store, row: int, model: bytes) -> int:
        narrow = self._narrow_total(store, row, model)
        if narrow != WIDE:
            return narrow
        total: int = 0
        for term in range(store.starts.at[row], store.starts.at[row + 1]):
            if self._is_true(store.literals.at[term], model):
                total += store.coefficients.get(term)
        return total

    def _is_true(self, term: int, model: bytes) -> bool:
        if term < PRODUCT:
            return (model[abs(term) - 1] != 0) == (term > 0)
        place = term - PRODUCT
        while literal := self.factors.at[place]:
            if (model[abs(literal) - 1] != 0) != (literal > 0):
                return False
            place += 1
        return True
