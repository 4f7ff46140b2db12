# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The constraints of the engine: those of 32 bits in one array of words, and the wide ones."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers, Ints
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.wide import WideConstraint

if not cython.compiled:
    from optbase.searches.cutting_planes.layout import (
        CARDINALITY,
        CURSOR,
        DEGREE,
        EPOCH,
        GENERAL,
        ID,
        IS_LEARNED,
        KIND,
        LARGEST_STORED,
        LITERALS,
        SIZE,
        SLOT,
        TERMS,
        USES,
    )


class Database:
    """A constraint is known by its place in `words`, and wide constraint i as -2 - i.

    A general constraint has its largest coefficient first, and the watched ones negated. Its slot
    gives its place, its degree and its excess: the sum of the watched literals that are not known
    to be false, less the degree and the largest coefficient.
    """

    def __init__(self) -> None:
        self.words, self.places = Ints(), Ints()
        self.degrees, self.excesses = Integers(), Integers()
        self.wide: list[WideConstraint | None] = []

    def store(self, inequality: Inequality, identity: int, is_learned: bool) -> int:
        """Of a sorted inequality. Nothing watches it yet."""
        place, size, is_general = self.words.size, inequality.size, inequality.largest > 1
        self.words.size += TERMS + 2 * size if is_general else LITERALS + size
        if self.words.size > LARGEST_STORED:
            raise MemoryError("cutting planes has more than 8 GB of constraints")
        self.words.reserve(self.words.size)
        words, literals = self.words.at, inequality.literals.at
        words[place + ID], words[place + IS_LEARNED], words[place + USES] = identity, is_learned, 1
        words[place + SIZE], words[place + CURSOR] = size, 0
        if is_general:
            words[place + KIND], words[place + EPOCH] = GENERAL, -1
            words[place + SLOT] = self.places.size
            self.places.push(place)
            self.degrees.push(inequality.degree)
            self.excesses.push(0)
            for term in range(size):
                words[place + TERMS + 2 * term] = literals[term]
                words[place + TERMS + 2 * term + 1] = inequality.coefficients.at[term]
        else:
            words[place + KIND], words[place + DEGREE] = CARDINALITY, inequality.degree
            for term in range(size):
                words[place + LITERALS + term] = literals[term]
        return place

    def split(self, place: int, slot: int) -> "Database":
        """Takes away the constraints from this place and slot on, to be read from place 0."""
        rest = Database()
        rest.words = Ints(bytes(memoryview(self.words.buffer)[4 * place : 4 * self.words.size]))
        rest.degrees = Integers(self.degrees.contents())
        self.words.size = place
        self.places.size = self.degrees.size = self.excesses.size = slot
        return rest

    def after(self, place: int) -> int:
        size: int = self.words.at[place + SIZE]
        if self.words.at[place + KIND] == GENERAL:
            return place + TERMS + 2 * size
        return place + LITERALS + size

    def read(self, place: int, into: Inequality) -> int:
        """The caller settles it."""
        words = self.words.at
        into.start(words[place + ID], words[place + SIZE])
        literals, coefficients = into.literals.at, into.coefficients.at
        if words[place + KIND] == GENERAL:
            into.degree = self.degrees.at[words[place + SLOT]]
            for term in range(into.size):
                literals[term] = words[place + TERMS + 2 * term]
                coefficients[term] = abs(words[place + TERMS + 2 * term + 1])
        else:
            into.degree = words[place + DEGREE]
            for term in range(into.size):
                literals[term], coefficients[term] = words[place + LITERALS + term], 1
        return 0

    def explain(self, constraint: int, into: Inequality, position: int, forced: int) -> int:
        """The reason of `forced`, which stands at `position`; or for 0, a conflict before it."""
        if constraint < 0:
            wide = self.wide[-2 - constraint]
            assert wide is not None
            return wide.explain(into, position, forced)
        if self.words.at[constraint + USES] < LARGEST_STORED:
            self.words.at[constraint + USES] += 1
        self.read(constraint, into)
        return into.settle(position)
