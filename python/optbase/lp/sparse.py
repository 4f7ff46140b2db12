# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""Sparse matrices: the exact rows of a problem, and lists of vectors in floating point."""

from __future__ import annotations

from optbase.memory import Arena

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.memory import Reals


class Vectors:
    """Up to `most` sparse vectors, each with a key, written one after the other."""

    def __init__(self, most: int) -> None:
        self.arena = Arena()
        self.start, self.key = self.arena.indices(most + 2), self.arena.indices(most + 1)
        self.count = self.size = 0
        self.grow(64)

    def grow(self, room: int) -> None:
        entries = Arena()
        index, value = entries.indices(room), entries.reals(room)
        for entry in range(self.size):
            index[entry], value[entry] = self.index[entry], self.value[entry]
        self.entries: Arena = entries
        self.index: memoryview[int] = index
        self.value: Reals = value
        self.room = room

    def push(self, index: int, value: float) -> None:
        if self.size == self.room:
            self.grow(2 * self.room)
        self.index[self.size], self.value[self.size] = index, value
        self.size += 1

    def close(self, key: int) -> None:
        """End the vector whose entries were just pushed."""
        self.key[self.count] = key
        self.count += 1
        self.start[self.count] = self.size

    def truncate(self, count: int) -> None:
        self.count, self.size = count, self.start[count]

    def add_to(self, vector: int, factor: float, dense: Reals) -> int:
        """Add a multiple of a vector to `dense`. Returns its length."""
        index, value = self.index, self.value
        for entry in range(self.start[vector], self.start[vector + 1]):
            dense[index[entry]] += factor * value[entry]
        return self.start[vector + 1] - self.start[vector]

    def dot(self, vector: int, dense: Reals) -> float:
        index, value = self.index, self.value
        even = odd = 0.0  # two sums, so that each addition need not wait for the last
        entry, end = self.start[vector], self.start[vector + 1]
        while entry + 1 < end:
            even += value[entry] * dense[index[entry]]
            odd += value[entry + 1] * dense[index[entry + 1]]
            entry += 2
        if entry < end:
            even += value[entry] * dense[index[entry]]
        return even + odd

    def transpose(self, source: Vectors, count: int) -> None:
        """Become the `count` vectors whose i-th holds the entries of index i, under their keys."""
        self.size = 0
        if self.room < source.size:
            self.grow(source.room)
        for vector in range(count + 2):
            self.start[vector] = 0
        for entry in range(source.size):
            self.start[source.index[entry] + 2] += 1
        for vector in range(count):
            self.start[vector + 2] += self.start[vector + 1]
        for vector in range(source.count):
            for entry in range(source.start[vector], source.start[vector + 1]):
                place = self.start[source.index[entry] + 1]
                self.start[source.index[entry] + 1] += 1
                self.index[place], self.value[place] = source.key[vector], source.value[entry]
        self.count, self.size = count, source.size


class Rows:
    """Rows lower <= sum(coefficient * column) <= upper over `width` columns of value 0 or 1.

    Row 0 is the objective, with no negative coefficient. A row's terms are in order of falling
    magnitude, and its `norm`, their sum, is below 2**53 and bounds both of its sides. Floating
    point sees the row times its `scale`.
    """

    def __init__(self, width: int, row_room: int, term_room: int) -> None:
        self.width, self.row_room, self.term_room = width, row_room, term_room
        self.count = 0
        self.arena = arena = Arena()
        self.start, self.column = arena.indices(row_room + 1), arena.indices(term_room)
        self.coefficient = arena.integers(term_room)
        self.lower, self.upper = arena.integers(row_room), arena.integers(row_room)
        self.norm, self.scale = arena.integers(row_room), arena.reals(row_room)

    def append(self, terms: list[tuple[int, int]], lower: int, upper: int) -> int:
        """Add lower <= sum(weight * literal) <= upper; the literal 2 * j + v says column j is v.

        `terms` are (weight, literal), and the bounds lie from 0 to the sum of the weights.
        Returns the row, or -1 if there is no room.
        """
        row, entry = self.count, self.start[self.count]
        if row == self.row_room or entry + len(terms) > self.term_room:
            return -1
        least = most = 0
        largest = 1
        for coefficient, literal in sorted(terms, reverse=True):
            largest = max(largest, coefficient)
            if literal & 1:
                most += coefficient
            else:
                least -= coefficient
                coefficient = -coefficient
            self.column[entry], self.coefficient[entry] = literal >> 1, coefficient
            entry += 1
        self.lower[row], self.upper[row] = lower + least, upper + least
        self.norm[row], self.scale[row] = max(1, most - least), 1.0 / largest
        self.count += 1
        self.start[self.count] = entry
        return row

    def read(self, row: int) -> tuple[list[int], list[int], int, int]:
        """A row as (literals, weights, lower, upper)."""
        literals, weights = [], []
        lower, upper = self.lower[row], self.upper[row]
        for entry in range(self.start[row], self.start[row + 1]):
            coefficient = self.coefficient[entry]
            literals.append(2 * self.column[entry] + (coefficient > 0))
            weights.append(abs(coefficient))
            if coefficient < 0:
                lower, upper = lower - coefficient, upper - coefficient
        return literals, weights, lower, upper

    def side(self, row: int, lower: bool) -> int:
        return self.lower[row] if lower else self.upper[row]

    def entries(self, row: int) -> list[tuple[int, int]]:
        """(column, coefficient) for each term of a row."""
        terms = []
        for entry in range(self.start[row], self.start[row + 1]):
            terms.append((self.column[entry], self.coefficient[entry]))
        return terms

    def is_equality(self, row: int) -> bool:
        return self.lower[row] == self.upper[row]

    def is_weighted(self, row: int) -> bool:
        return self.scale[row] < 1.0

    def activity(self, row: int, point: Reals) -> float:
        """The row's sum at `point`, not scaled."""
        total = 0.0
        for entry in range(self.start[row], self.start[row + 1]):
            total += self.coefficient[entry] * point[self.column[entry]]
        return total

    def add_to(self, row: int, factor: float, dense: Reals) -> int:
        """Add a multiple of the scaled row to `dense`. Returns its length."""
        column, coefficient = self.column, self.coefficient
        factor *= self.scale[row]
        for entry in range(self.start[row], self.start[row + 1]):
            dense[column[entry]] += factor * coefficient[entry]
        return self.start[row + 1] - self.start[row]
