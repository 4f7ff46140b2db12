# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The constraint that conflict analysis adds reasons to, with a coefficient for every literal."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers, Ints
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.trail import Trail

if not cython.compiled:
    from optbase.proof.operations import PUSH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.derivation import Derivation


class Resolvent:
    """It is saturated, and no step need pass over all of it: sums are kept as it changes.

    `open` is the sum for the literals that were not false before `start`, where the level begins,
    and `free` the same for `position`. `largest` and `largest_open` are upper bounds.
    `variables` are those that it has had, and `involved` those of them that were assigned.
    """

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.coefficients, self.marks = Integers(), Ints()
        self.variables, self.involved = Ints(), Ints()
        self.degree = self.open = self.free = self.largest = self.largest_open = 0
        self.start = self.position = 0
        self.steps: Derivation | None = None

    def grow(self, variables: int) -> int:
        self.coefficients.reserve(2 * variables + 2)
        self.marks.reserve(variables + 1)
        self.variables.reserve(variables + 1)
        return self.involved.reserve(variables + 1)

    def clear(self) -> None:
        for index in range(self.variables.size):
            self.marks.at[self.variables.at[index]] = 0
        self._zero()
        self.variables.size = self.involved.size = 0

    def load(self, inequality: Inequality) -> int:
        """Becomes this inequality, which loses its derivation."""
        self._zero()
        spare, self.steps = self.steps, None
        self.add(inequality, 1)
        self.steps, inequality.steps = inequality.steps, spare
        return 0

    def write(self, into: Inequality) -> int:
        """The derivation moves there."""
        coefficients, size = self.coefficients.at, 0
        into.start(0, self.variables.size)
        for index in range(self.variables.size):
            literal = self.literal(index)
            if coefficients[literal]:
                into.literals.at[size], into.coefficients.at[size] = literal, coefficients[literal]
                size += 1
        into.size, into.degree = size, self.degree
        into.steps, self.steps = self.steps, into.steps
        return into.settle(self.position)

    def literal(self, index: int) -> int:
        """That of `variables[index]` which may have a coefficient."""
        literal: int = 2 * self.variables.at[index]
        return literal if self.coefficients.at[literal] else literal + 1

    def add(self, reason: Inequality, factor: int) -> int:
        """The caller sees to it that the sum of all coefficients stays below 2**62."""
        coefficients, when, marks = self.coefficients.at, self.trail.when.at, self.marks.at
        literals, start, position = reason.literals.at, self.start, self.position
        degree, opened, freed = self.degree + factor * reason.degree, 0, 0
        largest, largest_open = 0, self.largest_open
        for term in range(reason.size):
            literal, amount = literals[term], factor * reason.coefficients.at[term]
            falsified = when[literal ^ 1]
            if not marks[literal >> 1]:
                marks[literal >> 1] = 1
                self.variables.at[self.variables.size] = literal >> 1
                self.variables.size += 1
                if falsified < position or when[literal] < position:
                    self.involved.at[self.involved.size] = literal >> 1
                    self.involved.size += 1
            elif coefficients[literal ^ 1]:
                cancelled = min(amount, coefficients[literal ^ 1])
                coefficients[literal ^ 1] -= cancelled
                degree, amount = degree - cancelled, amount - cancelled
                opened -= cancelled if when[literal] >= start else 0
                freed -= cancelled if when[literal] >= position else 0
            coefficients[literal] += amount
            largest = max(largest, coefficients[literal])
            if falsified >= start:
                opened += amount
                freed += amount if falsified >= position else 0
                largest_open = max(largest_open, coefficients[literal])
        self.trail.ticks += 4 + 3 * reason.size
        self.degree, self.open, self.free = degree, self.open + opened, self.free + freed
        if self.steps is not None and reason.steps is not None:
            self.steps.extend(reason.steps)
            self.steps.put(PUSH, 0, factor)
            self.steps.add()
            if max(largest, self.largest) > degree:
                self.steps.saturate()
        if self.largest > degree:
            self.trail.ticks += self.variables.size
            for index in range(self.variables.size):
                self._saturate(self.literal(index))
        elif largest > degree:
            for term in range(reason.size):
                self._saturate(literals[term])
        self.largest = min(degree, max(largest, self.largest))
        self.largest_open = min(degree, largest_open)
        return 0

    def move_to(self, start: int, position: int) -> None:
        """Counts the sums and the bounds anew."""
        self.start, self.position = start, position
        self.open = self.free = self.largest = self.largest_open = 0
        for index in range(self.variables.size):
            literal = self.literal(index)
            coefficient, falsified = self.coefficients.at[literal], self.trail.when.at[literal ^ 1]
            self.largest = max(self.largest, coefficient)
            if falsified >= start:
                self.open += coefficient
                self.free += coefficient if falsified >= position else 0
                self.largest_open = max(self.largest_open, coefficient)
        self.trail.ticks += 2 * self.variables.size

    def is_asserting(self) -> bool:
        """Whether it forces a literal before `start`, given that it is not violated there."""
        slack = self.open - self.degree
        if self.largest_open <= slack:
            return False
        when, start, largest = self.trail.when.at, self.start, 0
        for index in range(self.variables.size):
            literal = self.literal(index)
            coefficient = self.coefficients.at[literal]
            if coefficient > largest and when[literal ^ 1] >= start and when[literal] >= start:
                largest = coefficient
        self.trail.ticks += self.variables.size
        self.largest_open = largest
        return bool(largest > slack)

    def _saturate(self, literal: int) -> None:
        excess = self.coefficients.at[literal] - self.degree
        if excess > 0:
            self.coefficients.at[literal] = self.degree
            falsified = self.trail.when.at[literal ^ 1]
            self.open -= excess if falsified >= self.start else 0
            self.free -= excess if falsified >= self.position else 0

    def _zero(self) -> None:
        for index in range(self.variables.size):
            literal = 2 * self.variables.at[index]
            self.coefficients.at[literal] = self.coefficients.at[literal + 1] = 0
        self.degree = self.open = self.free = self.largest = self.largest_open = 0
