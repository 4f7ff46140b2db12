# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""The arithmetic of cutting planes, on a constraint that is being built."""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.checker.arrays import Ints, grown, release
    from optbase.checker.constraint import NARROW, Constraint, magnitude_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LIMIT = 2.0**124


def _unboxed(number: int) -> int:
    """In 128 bits, which the caller knows to suffice. Cython's own way there is slow."""
    if magnitude_of(number) < NARROW:
        narrow = number
        return narrow
    return number


class Sum:
    """Terms in normal form, though a coefficient may be zero, and a degree.

    The numbers have 128 bits while `magnitude`, a bound on the sum of their absolute values,
    allows it. From then on they are Python's, in `wide` and `wide_degree`.
    """

    def __init__(self) -> None:
        self.literals = Ints()
        self.places = Ints()  # For each variable, 1 + the place of its term, or 0.
        self.room = 0
        if not cython.compiled:
            self.coefficients: Any = []
        self.clear()

    def __dealloc__(self) -> None:
        release(self.coefficients)

    def clear(self) -> int:
        for place in range(self.literals.size):
            self.places.at[self.literals.at[place] >> 1] = 0
        self.literals.size = self.degree = 0
        self.magnitude = 0.0
        self.wide: Any = None
        return 0

    def _allow(self, magnitude: float) -> bool:
        """Prepare for this magnitude. Returns whether the numbers still have 128 bits."""
        if self.wide is None:
            self.magnitude = magnitude
            if magnitude < _LIMIT:
                return True
            self.wide, self.wide_degree = [], self.degree
            for place in range(self.literals.size):
                self.wide.append(self.coefficients[place])
        return False

    def _place(self, literal: int) -> int:
        """Of the term on the literal's variable, which is made if there is none."""
        variable = literal >> 1
        if variable >= self.places.room:
            self.places.cover(variable + 1)
        if self.places.at[variable] == 0:
            size = self.literals.size
            if size == self.room:
                block = grown(self.coefficients, size, 2 * size + 16, 16)
                self.coefficients, self.room = cython.cast("int128 *", block), 2 * size + 16
            self.coefficients[size] = 0
            if self.wide is not None:
                self.wide.append(0)
            self.literals.push(literal)
            self.places.at[variable] = size + 1
        place: int = self.places.at[variable] - 1
        return place

    def _merge(self, literal: int, coefficient: int) -> int:
        place = self._place(literal)
        present = self.coefficients[place]
        if self.literals.at[place] == literal:
            self.coefficients[place] = present + coefficient
        elif present >= coefficient:
            self.coefficients[place] = present - coefficient
            self.degree -= coefficient
        else:
            self.literals.at[place], self.coefficients[place] = literal, coefficient - present
            self.degree -= present
        return 0

    def _merge_wide(self, literal: int, coefficient: int) -> int:
        place = self._place(literal)
        present = self.wide[place]
        if self.literals.at[place] == literal:
            self.wide[place] = present + coefficient
        else:
            self.wide[place] = abs(present - coefficient)
            self.wide_degree -= min(present, coefficient)
            if present < coefficient:
                self.literals.at[place] = literal
        return 0

    def add_small(self, literal: int, coefficient: int) -> int:
        """`add_term`, for a coefficient of at most 18 digits."""
        if self._allow(self.magnitude + 3.0 * abs(coefficient)):
            return self._merge_signed(literal, coefficient)
        return self.add_term(literal, coefficient)

    def add_term(self, literal: int, coefficient: int) -> int:
        """Add to the left side. The coefficient has any sign."""
        if self._allow(self.magnitude + 3 * magnitude_of(coefficient)):
            return self._merge_signed(literal, _unboxed(coefficient))
        if coefficient < 0:
            literal, coefficient = literal ^ 1, -coefficient
            self.wide_degree += coefficient
        return self._merge_wide(literal, coefficient)

    def _merge_signed(self, literal: int, coefficient: int) -> int:
        if coefficient >= 0:
            return self._merge(literal, coefficient)
        self.degree -= coefficient
        return self._merge(literal ^ 1, -coefficient)

    def add_degree(self, amount: int) -> int:
        if self._allow(self.magnitude + magnitude_of(amount)):
            self.degree += _unboxed(amount)
        else:
            self.wide_degree += amount
        return 0

    def add(self, constraint: "Constraint", factor: int, changes: "Ints | None") -> int:
        """Add a multiple. `changes` has, for each variable, the bits to flip in its literal."""
        extra = 2 * max(constraint.magnitude, 1.0) * max(magnitude_of(factor), 1.0)
        is_small = self._allow(self.magnitude + extra)
        small = _unboxed(factor) if is_small else 0
        for place in range(constraint.size):
            literal = constraint.literals[place]
            if changes is not None:
                literal ^= changes.at[literal >> 1]
            if not is_small:
                self._merge_wide(literal, factor * constraint.coefficient(place))
            elif constraint.wide is None:
                self._merge(literal, small * constraint.coefficients[place])
            else:
                self._merge(literal, small * _unboxed(constraint.wide[place]))
        if is_small:
            self.degree += small * _unboxed(constraint.degree)
        else:
            self.wide_degree += factor * constraint.degree
        return 0

    def multiply(self, factor: int) -> int:
        if self._allow(max(self.magnitude, 1.0) * max(magnitude_of(factor), 1.0)):
            small = _unboxed(factor)
            self.degree *= small
            for place in range(self.literals.size):
                self.coefficients[place] *= small
        else:
            self.wide_degree *= factor
            for place in range(self.literals.size):
                self.wide[place] *= factor
        return 0

    def divide(self, divisor: int) -> int:
        """Rounding up."""
        if self._allow(max(self.magnitude, magnitude_of(divisor))):
            small, degree = _unboxed(divisor), self.degree
            self.degree = (degree + small - 1) // small if degree > 0 else -(-degree // small)
            for place in range(self.literals.size):
                self.coefficients[place] = (self.coefficients[place] + small - 1) // small
            return self._tidy()
        self.wide_degree = -(-self.wide_degree // divisor)
        for place in range(self.literals.size):
            self.wide[place] = -(-self.wide[place] // divisor)
        return 0

    def saturate(self) -> int:
        if self.wide is None:
            for place in range(self.literals.size):
                self.coefficients[place] = min(self.coefficients[place], max(self.degree, 0))
        else:
            for place in range(self.literals.size):
                self.wide[place] = min(self.wide[place], max(self.wide_degree, 0))
        return self._tidy()

    def weaken(self, variable: int) -> int:
        return self._remove(self._place(2 * variable), True)

    def drop_constants(self) -> int:
        """Use that variable 0 is true."""
        place = self._place(0)
        return self._remove(place, self.literals.at[place] == 0)

    def _remove(self, place: int, is_true: bool) -> int:
        if self.wide is None:
            self.degree -= self.coefficients[place] if is_true else 0
            self.coefficients[place] = 0
        else:
            self.wide_degree -= self.wide[place] if is_true else 0
            self.wide[place] = 0
        return 0

    def _tidy(self) -> int:
        """Drop the terms that are zero, and bring the magnitude down to what it is."""
        size, total = 0, self.degree if self.degree > 0 else -self.degree
        for place in range(self.literals.size):
            literal = self.literals.at[place]
            if self.coefficients[place] == 0 if self.wide is None else self.wide[place] == 0:
                self.places.at[literal >> 1] = 0
                continue
            total += self.coefficients[place]
            if size < place:
                self.literals.at[size], self.places.at[literal >> 1] = literal, size + 1
                self.coefficients[size] = self.coefficients[place]
                if self.wide is not None:
                    self.wide[size] = self.wide[place]
            size += 1
        self.literals.size, self.magnitude = size, cython.cast(cython.double, total)
        if self.wide is not None:
            del self.wide[size:]
            self.magnitude = magnitude_of(sum(self.wide) + abs(self.wide_degree))
        return 0

    def take(self) -> "Constraint":
        """The constraint. The sum is empty again."""
        self._tidy()
        constraint = Constraint.__new__(Constraint)
        constraint.allocate(self.literals.size)
        is_narrow = self.magnitude < NARROW
        if not is_narrow:
            self._allow(_LIMIT)
            constraint.wide = self.wide
        for place in range(self.literals.size):
            constraint.literals[place] = self.literals.at[place]
            if self.wide is None:
                constraint.coefficients[place] = self.coefficients[place]
            elif is_narrow:
                constraint.coefficients[place] = self.wide[place]
        narrow = self.degree if self.wide is None else 0
        constraint.seal(narrow if self.wide is None else self.wide_degree)
        self.clear()
        return constraint
