# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""A constraint in normal form: positive coefficients on literals of distinct variables.

Variable v has the literals 2v and 2v + 1, its negation. Variable 0 is true.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.checker.arrays import grown, release

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NARROW = 2.0**61
"""While the magnitude is below this, no sum of a constraint's numbers overflows 64 bits."""
_HUGE = 2.0**200


def magnitude_of(number: int) -> float:
    """Magnitudes only choose the width of the arithmetic, with a margin for their rounding."""
    try:
        rounded = float(number)
    except OverflowError:
        return _HUGE
    return min(abs(rounded), _HUGE)


class Constraint:
    """`surplus` is the sum of the coefficients less the degree: the slack before any assignment.

    A narrow constraint has `coefficients`, `surplus` and `largest`. Any other has Python's
    integers, in `wide` and `wide_surplus`. Only the order of its terms ever changes.
    """

    def allocate(self, size: int) -> int:
        """Room for the terms of a narrow constraint, or the literals of a wide one."""
        self.size = size
        if cython.compiled:
            words = (size + 2) // 2
            block = cython.cast("integer *", grown(cython.NULL, 0, words + size, 8))
            self.literals: Any = cython.cast("int *", block)
            self.coefficients: Any = block + words
        else:
            self.literals, self.coefficients = [0] * size, [0] * size
            self.wide: Any = None
            self.is_clause = self.is_attached = False
            self.scanned = self.epoch = self.slack = self.wide_slack = 0
        return 0

    def __dealloc__(self) -> None:
        release(self.literals)

    def seal(self, degree: int) -> int:
        """Once the terms are in place."""
        self.degree = degree
        if self.wide is not None:
            self.wide_surplus: int = sum(self.wide) - degree
            self.magnitude = magnitude_of(self.wide_surplus + degree + abs(degree))
            return 0
        total = largest = 0
        for place in range(self.size):
            total += self.coefficients[place]
            largest = max(largest, self.coefficients[place])
        least = degree
        self.surplus, self.largest, self.magnitude = total - least, largest, total + abs(least)
        self.is_clause = largest == 1 == least and self.size > 1
        return 0

    def coefficient(self, place: int) -> int:
        found: int = self.coefficients[place] if self.wide is None else self.wide[place]
        return found

    def terms(self) -> dict[int, int]:
        """The coefficient of each literal."""
        found = {}
        for place in range(self.size):
            found[self.literals[place]] = self.coefficient(place)
        return found

    def is_trivial(self) -> bool:
        return self.degree <= 0

    def is_contradiction(self) -> bool:
        return self.surplus < 0 if self.wide is None else self.wide_surplus < 0

    def equals(self, other: "Constraint") -> bool:
        same_shape = self.size == other.size and self.degree == other.degree
        return same_shape and self.terms() == other.terms()

    def negation(self) -> "Constraint":
        """Its magnitude is at most twice this one's, for which NARROW leaves room."""
        negated = Constraint.__new__(Constraint)
        negated.allocate(self.size)
        for place in range(self.size):
            negated.literals[place] = self.literals[place] ^ 1
            negated.coefficients[place] = self.coefficients[place]
        if self.wide is not None:
            negated.wide = list(self.wide)
        negated.seal((self.surplus if self.wide is None else self.wide_surplus) + 1)
        return negated

    def sort(self) -> int:
        """Put the largest coefficients first. A narrow constraint takes Shell's method."""
        literals, coefficients = self.literals, self.coefficients
        if self.wide is not None:
            terms = self.terms()
            for place, literal in enumerate(sorted(terms, key=terms.__getitem__, reverse=True)):
                literals[place], self.wide[place] = literal, terms[literal]
            return 0
        gap = self.size
        while gap > 1:
            gap = gap // 3 + 1
            for last in range(gap, self.size):
                place, literal, coefficient = last, literals[last], coefficients[last]
                while place >= gap and coefficients[place - gap] < coefficient:
                    literals[place] = literals[place - gap]
                    coefficients[place] = coefficients[place - gap]
                    place -= gap
                literals[place], coefficients[place] = literal, coefficient
        return 0
