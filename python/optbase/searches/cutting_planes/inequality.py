# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The rules of cutting planes on one constraint, each with the step that a proof writes for it.

`steps`, unless it is None, is its derivation, with DIMACS literals and the ids of log.py.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers, Ints
from optbase.searches.cutting_planes.trail import Trail

if not cython.compiled:
    from optbase.problem.codes import dimacs
    from optbase.problem.sorting import sort
    from optbase.proof.operations import AXIOM, DIVIDE, PUSH, UNIT
    from optbase.searches.cutting_planes.layout import LARGEST_STORED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.derivation import Derivation


class Inequality:
    """The sum of `coefficients[i] * literals[i]` is at least `degree`.

    Coefficients are positive, with a sum below 2**62. The literals that were false before
    `position` count as false: `slack` is the sum of the others less the degree.
    """

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.literals, self.coefficients, self.keys = Ints(), Integers(), Integers()
        self.size = self.degree = self.slack = self.largest = self.position = 0
        self.steps: Derivation | None = None

    def start(self, identity: int, size: int) -> int:
        """Makes room for so many terms. The caller fills in them and the degree, and settles."""
        if size > self.literals.room or size > self.coefficients.room:
            self.literals.reserve(size)
            self.coefficients.reserve(size)
        self.size = size
        if self.steps is not None:
            self.steps.restart(identity)
        return 0

    def settle(self, position: int) -> int:
        """Takes out what is fixed at the root, and saturates."""
        literals, coefficients, when = self.literals.at, self.coefficients.at, self.trail.when.at
        root, kept, free, largest = self.trail.root_size(), 0, 0, 0
        for term in range(self.size):
            literal, coefficient = literals[term], coefficients[term]
            if when[literal] < root:
                self.weaken(literal, coefficient)
            elif when[literal ^ 1] < root:
                if self.steps is not None:
                    self.steps.put(UNIT, dimacs(literal ^ 1), coefficient)
            elif coefficient:
                literals[kept], coefficients[kept] = literal, coefficient
                kept += 1
                largest = max(largest, coefficient)
                free += coefficient if when[literal ^ 1] >= position else 0
        self.trail.ticks += 4 + self.size
        self.size, self.position = kept, position
        self.slack, self.largest = free - self.degree, largest
        return self.saturate()

    def weaken(self, literal: int, amount: int) -> int:
        """The caller takes as much off the literal's coefficient."""
        self.degree -= amount
        if self.steps is not None:
            self.steps.put(AXIOM, dimacs(literal ^ 1), amount)
        return 0

    def saturate(self) -> int:
        degree = self.degree
        if 0 < degree < self.largest:
            literals, coefficients = self.literals.at, self.coefficients.at
            for term in range(self.size):
                if coefficients[term] > degree:
                    if self.trail.when.at[literals[term] ^ 1] >= self.position:
                        self.slack -= coefficients[term] - degree
                    coefficients[term] = degree
            self.largest = degree
            if self.steps is not None:
                self.steps.saturate()
        return 0

    def multiply(self, factor: int) -> int:
        if factor != 1:
            for term in range(self.size):
                self.coefficients.at[term] *= factor
            self.degree *= factor
            self.slack *= factor
            self.largest *= factor
            if self.steps is not None:
                self.steps.put(PUSH, 0, factor)
        return 0

    def divide(self, divisor: int) -> int:
        """Divides so that the slack is divided too, and rounded down: a conflict stays one.

        That asks to weaken each literal that is not false down to a multiple. What the rounding of
        the slack leaves to spare goes to round such a literal up, or a false one down, instead.
        """
        if divisor == 1:
            return 0
        literals, coefficients, when = self.literals.at, self.coefficients.at, self.trail.when.at
        slack, position, kept, largest = self.slack, self.position, 0, 0
        self.slack = slack // divisor if slack >= 0 else -((divisor - 1 - slack) // divisor)
        spare = divisor - 1 - (slack - self.slack * divisor)
        for term in range(self.size):
            literal, coefficient = literals[term], coefficients[term]
            quotient = coefficient // divisor if coefficient >= divisor else 0
            rest = coefficient - quotient * divisor
            if not rest:
                pass
            elif when[literal ^ 1] < position:
                if rest <= spare:
                    spare -= rest
                    self.weaken(literal, rest)
                else:
                    quotient += 1
            elif divisor - rest <= spare:
                spare -= divisor - rest
                quotient += 1
            else:
                self.weaken(literal, rest)
            if quotient:
                literals[kept], coefficients[kept] = literal, quotient
                kept += 1
                largest = max(largest, quotient)
        self.trail.ticks += 3 * self.size
        self.size, self.largest = kept, largest
        self.degree = (self.degree + divisor - 1) // divisor
        if self.steps is not None:
            self.steps.put(DIVIDE, 0, divisor)
        return self.saturate()

    def drop_free(self, least: int, most: int, spared: int) -> int:
        """Weakens away the literals that are not false and have a coefficient in this range."""
        literals, coefficients, when = self.literals.at, self.coefficients.at, self.trail.when.at
        for term in range(self.size):
            literal, coefficient = literals[term], coefficients[term]
            is_free = when[literal ^ 1] >= self.position and literal != spared
            if is_free and least <= coefficient <= most:
                self.weaken(literal, coefficient)
                coefficients[term] = 0
        return self.settle(self.position)

    def lower(self, literal: int, coefficient: int) -> int:
        """Weakens a literal that is not false down to this coefficient."""
        for term in range(self.size):
            if self.literals.at[term] == literal and self.coefficients.at[term] > coefficient:
                self.weaken(literal, self.coefficients.at[term] - coefficient)
                self.coefficients.at[term] = coefficient
        return 0

    def coefficient_of(self, literal: int) -> int:
        for term in range(self.size):
            if self.literals.at[term] == literal:
                coefficient: int = self.coefficients.at[term]
                return coefficient
        return 0

    def sort(self) -> int:
        """Puts the largest coefficient first. It must fit in 32 bits."""
        if self.largest > 1:
            literals, coefficients = self.literals.at, self.coefficients.at
            self.keys.reserve(self.size)
            self.keys.size, keys = self.size, self.keys.at
            for term in range(self.size):
                keys[term] = (LARGEST_STORED - coefficients[term]) << 31 | literals[term]
            self.trail.ticks += sort(self.keys)
            for term in range(self.size):
                coefficients[term] = LARGEST_STORED - (keys[term] >> 31)
                literals[term] = keys[term] & LARGEST_STORED
        return 0

    def least_true(self) -> int:
        """How many literals it needs, or one more than it has. It must be sorted."""
        count, rest = 0, self.degree
        while rest > 0 and count < self.size:
            rest -= self.coefficients.at[count]
            count += 1
        return count + (rest > 0)

    def simplify(self) -> int:
        """Makes a sorted constraint the simplest that has the same models."""
        if self.largest <= 1:
            return 0
        coefficients, count, lightest = self.coefficients.at, self.least_true(), 0
        for term in range(max(0, self.size - count), self.size):
            lightest += coefficients[term]
        if lightest >= self.degree:
            return self.to_cardinality(count)
        divisor = self.coefficients.gcd(0, self.size)
        return self.divide(divisor)

    def to_cardinality(self, count: int) -> int:
        """Weakens a sorted constraint to say only that it needs `count`, its `least_true`."""
        coefficients = self.coefficients.at
        divisor = coefficients[count - 1]
        for term in range(self.size):
            if coefficients[term] > divisor:
                self.weaken(self.literals.at[term], coefficients[term] - divisor)
        return self._ones(divisor, count)

    def to_clause(self) -> int:
        return self._ones(self.degree, 1)

    def _ones(self, divisor: int, degree: int) -> int:
        """Divides by a number that no coefficient exceeds."""
        for term in range(self.size):
            self.coefficients.at[term] = 1
        self.degree = degree
        if self.steps is not None:
            self.steps.put(DIVIDE, 0, divisor)
        return self.settle(self.position)

    def as_row(self) -> tuple[list[int], list[int], int]:
        """DIMACS literals, coefficients and the degree."""
        literals = [dimacs(self.literals.at[term]) for term in range(self.size)]
        return literals, [self.coefficients.at[term] for term in range(self.size)], self.degree
