# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""A partial assignment, kept consistent with each row alone, in exact integers."""

from __future__ import annotations

from optbase.lp.sparse import Rows
from optbase.memory import Arena, Meter


class Domain:
    """`value[column]` is 0, 1 or -1 for free; `trail` lists the true literals, oldest first.

    Side 2 * i of row i is its lower bound and side 2 * i + 1 its upper one. A side's `slack` is by
    how much it can still be met. Rows that are appended later are not watched. `reason` has the
    side that forced each literal of the trail, and `conflict` the one that last failed, or -1.
    """

    def __init__(self, rows: Rows, meter: Meter) -> None:
        self.rows, self.meter = rows, meter
        self.size, self.queued, self.conflict = 0, 0, -1
        self.propagations = 0
        self.arena = arena = Arena()
        width, sides, terms = self.rows.width, 2 * self.rows.count, self.rows.start[self.rows.count]
        self.value, self.trail = arena.indices(width), arena.indices(width)
        self.reason = arena.indices(width)
        self.queue, self.in_queue = arena.indices(sides), arena.indices(sides)
        self.slack, self.largest = arena.integers(sides), arena.integers(sides)
        self.start = arena.indices(2 * width + 2)
        self.side, self.coefficient = arena.indices(2 * terms), arena.integers(2 * terms)
        for column in range(width):
            self.value[column] = -1
        self.measure_sides()
        self.index_sides()
        self.meter.ticks += 20 * terms

    def measure_sides(self) -> None:
        rows = self.rows
        for side in range(2 * rows.count):
            row = side >> 1
            self.slack[side] = rows.upper[row] if side & 1 else -rows.lower[row]
            for entry in range(rows.start[row], rows.start[row + 1]):
                coefficient = rows.coefficient[entry]
                self.slack[side] += max(0, -coefficient if side & 1 else coefficient)
                self.largest[side] = max(self.largest[side], abs(coefficient))
            if side != 1 and self.slack[side] >= rows.norm[row]:
                self.largest[side] = 0  # it always holds
            self.enqueue(side)

    def index_sides(self) -> None:
        """List for each literal the sides whose slack it takes from: count them, then fill in."""
        rows = self.rows
        for filling in range(2):
            for side in range(2 * rows.count):
                if not self.largest[side]:
                    continue
                for entry in range(rows.start[side >> 1], rows.start[(side >> 1) + 1]):
                    literal = 2 * rows.column[entry] + ((rows.coefficient[entry] < 0) ^ (side & 1))
                    if filling:
                        place = self.start[literal + 1]
                        self.side[place], self.coefficient[place] = (
                            side,
                            abs(rows.coefficient[entry]),
                        )
                    self.start[literal + 2 - filling] += 1
            if not filling:
                for literal in range(2 * rows.width):
                    self.start[literal + 2] += self.start[literal + 1]

    def limit(self, allowance: int) -> None:
        """Lower the objective's upper bound."""
        self.slack[1] -= self.rows.upper[0] - allowance
        self.rows.upper[0] = allowance

    def enqueue(self, side: int) -> None:
        if self.slack[side] < self.largest[side] and not self.in_queue[side]:
            self.in_queue[side], self.queue[self.queued] = 1, side
            self.queued += 1

    def shift(self, literal: int, sign: int) -> None:
        for entry in range(self.start[literal], self.start[literal + 1]):
            self.slack[self.side[entry]] += sign * self.coefficient[entry]
            if sign < 0:
                self.enqueue(self.side[entry])
        self.meter.ticks += 8 + 2 * (self.start[literal + 1] - self.start[literal])

    def put(self, literal: int, reason: int) -> None:
        """Make a literal of a free column true."""
        self.value[literal >> 1], self.trail[self.size] = literal & 1, literal
        self.reason[self.size] = reason
        self.size += 1
        self.shift(literal, -1)

    def assume(self, literal: int) -> bool:
        """Make `literal` true and propagate. After False, only `undo` makes sense."""
        if self.value[literal >> 1] >= 0:
            return self.value[literal >> 1] == literal & 1
        self.put(literal, -1)
        return self.propagate()

    def propagate(self) -> bool:
        rows, self.conflict = self.rows, -1
        self.enqueue(1)
        while self.queued:
            self.queued -= 1
            side = self.queue[self.queued]
            self.in_queue[side] = 0
            slack = self.slack[side]
            if slack < 0:
                self.conflict = side
            if self.conflict >= 0:
                continue
            entry, end = rows.start[side >> 1], rows.start[(side >> 1) + 1]
            while entry < end and abs(rows.coefficient[entry]) > slack:
                if self.value[rows.column[entry]] < 0:
                    value = (rows.coefficient[entry] > 0) ^ (side & 1)
                    self.put(2 * rows.column[entry] + value, side)
                    self.propagations += 1
                entry += 1
            self.meter.ticks += 8 + entry - rows.start[side >> 1]
        return self.conflict < 0

    def undo(self, size: int) -> None:
        """Free all but the first `size` literals."""
        while self.size > size:
            self.size -= 1
            self.value[self.trail[self.size] >> 1] = -1
            self.shift(self.trail[self.size], 1)

    def since(self, size: int) -> list[int]:
        self.meter.ticks += 15 * (self.size - size)
        return [self.trail[place] for place in range(size, self.size)]

    def reasons(self, start: int, end: int) -> list[int]:
        """The sides that forced this part of the trail, in their order."""
        sides, last = [], -1
        for place in range(start, end):
            if self.reason[place] >= 0 and self.reason[place] != last:
                last = self.reason[place]
                sides.append(last)
        return sides

    def is_free(self, column: int) -> bool:
        return self.value[column] < 0

    def is_true(self, literal: int) -> bool:
        return self.value[literal >> 1] == literal & 1

    def dearest_free(self) -> int:
        """A free column, of the greatest cost there is, or -1."""
        self.meter.ticks += self.rows.width
        for entry in range(self.rows.start[1]):
            if self.value[self.rows.column[entry]] < 0:
                return self.rows.column[entry]
        for column in range(self.rows.width):
            if self.value[column] < 0:
                return column
        return -1
