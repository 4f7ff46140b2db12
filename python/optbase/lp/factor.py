# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""A sparse LU factorisation of a simplex basis, with updates in product form.

The matrix is the active rows, scaled, beside an identity for their slacks: variable j is column
j, and variable width + i is the slack of row i. Dense vectors are indexed by row. A basic variable
takes the place of the row in which it was a pivot, so nothing is ever permuted.
"""

from __future__ import annotations

from optbase.lp.sparse import Rows, Vectors
from optbase.memory import Arena, Meter
from optbase.tuning import MOST_UPDATES, TICKS_TO_FACTORISE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.memory import Integers, Reals

TINY = 1e-13  # counts as zero
SINGULAR = 1e-9  # too small for a pivot
THRESHOLD = 0.1  # of the column's largest entry, for a pivot


class Factor:
    """`head[row]` is the basic variable in that row's place.

    During elimination, a *line* is a column j or the row width + i. Entry e has the four `links`
    from 4 * e on: its column, the next entry of its row, its row, the next entry of its column.
    Entry 0 ends a list. Entries of lines that are no longer `live` are skipped.
    """

    def __init__(self, rows: Rows, meter: Meter) -> None:
        self.rows, self.meter = rows, meter
        width, height = rows.width, rows.row_room
        self.arena = arena = Arena()
        self.lower, self.upper = Vectors(height), Vectors(height)
        self.upper_columns, self.updates = Vectors(height), Vectors(MOST_UPDATES)
        self.head, self.place = arena.indices(height), arena.indices(width)
        self.first, self.count = arena.indices(width + height), arena.indices(width + height)
        self.live, self.singles = arena.indices(width + height), arena.indices(2 * (width + height))
        self.waiting, self.seen = arena.indices(width), arena.indices(width)
        self.pivot_row, self.inverse = arena.reals(width), arena.reals(height)
        self.update_inverse = arena.reals(MOST_UPDATES)
        self.pool = Arena()
        self.links, self.value = self.pool.indices(4), self.pool.reals(1)
        self.size = self.room = 1
        self.slack_count = self.single_count = self.version = 0
        self.effort = self.update_effort = 0
        self.filled_in = False

    def insert(self, row: int, column: int, value: float) -> None:
        if self.size == self.room:
            self.room *= 4
            pool = Arena()
            links, values = pool.indices(4 * self.room), pool.reals(self.room)
            for link in range(4 * self.size):
                links[link] = self.links[link]
            for entry in range(self.size):
                values[entry] = self.value[entry]
            self.pool, self.links, self.value = pool, links, values
        entry, line = self.size, self.rows.width + row
        self.size += 1
        self.links[4 * entry], self.links[4 * entry + 1] = column, self.first[line]
        self.links[4 * entry + 2], self.links[4 * entry + 3] = row, self.first[column]
        self.value[entry] = value
        self.first[line] = self.first[column] = entry
        self.count[line] += 1
        self.count[column] += 1

    def lose_entry(self, line: int) -> None:
        self.count[line] -= 1
        if self.count[line] == 1 and self.single_count < self.rows.width + self.rows.row_room:
            self.singles[self.single_count] = line
            self.single_count += 1

    def factorise(self, active: Integers, height: int, basic: Integers) -> None:
        """Factorise the variables marked `basic`, changing the marks if they form no basis."""
        width, before = self.rows.width, self.meter.ticks
        waiting = self.load(active, height, basic)
        while waiting:
            if self.single_count:
                self.single_count -= 1
                line = self.singles[self.single_count]
                if not self.live[line] or self.count[line] != 1:
                    continue
            else:
                line, kept = -1, 0
                for position in range(waiting):
                    column = self.waiting[position]
                    if self.live[column]:
                        self.waiting[kept] = column
                        kept += 1
                        if line < 0 or self.count[column] < self.count[line]:
                            line = column
                self.meter.ticks += waiting
                waiting = kept
                if line < 0:
                    break
            pivot = self.best_in_column(line) if line < width else self.only_in_row(line)
            if self.meter.ticks - before + 12 * self.size > TICKS_TO_FACTORISE and line < width:
                pivot, self.filled_in = 0, True
            if pivot:
                self.eliminate(pivot)
            elif line < width:
                basic[line] = 0
                self.retire(line)
        for position in range(height):
            row = active[position]
            if self.live[width + row]:
                basic[width + row], self.head[row] = 1, width + row
        upper = self.upper
        for entry in range(upper.size):
            if not basic[upper.index[entry]]:
                upper.value[entry] = 0.0
            upper.index[entry] = self.place[upper.index[entry]]
        self.upper_columns.transpose(upper, self.rows.count)
        self.meter.ticks += 6 * upper.size + 12 * self.size + 2 * self.rows.count
        self.effort, self.update_effort = self.meter.ticks - before, 0
        self.version += 1

    def load(self, active: Integers, height: int, basic: Integers) -> int:
        """Pivot on the basic slacks and link the rest. Returns the number of columns waiting."""
        rows, width = self.rows, self.rows.width
        self.lower.truncate(0)
        self.upper.truncate(0)
        self.updates.truncate(0)
        self.size = 1
        waiting = self.single_count = 0
        for column in range(width):
            if basic[column]:
                self.first[column] = self.count[column] = self.place[column] = 0
                self.live[column], self.waiting[waiting] = 1, column
                waiting += 1
        for position in range(height):
            row = active[position]
            line = width + row
            self.first[line] = self.count[line] = 0
            self.live[line] = not basic[line]
            for entry in range(rows.start[row], rows.start[row + 1]):
                if basic[rows.column[entry]]:
                    value = rows.coefficient[entry] * rows.scale[row]
                    if basic[line]:
                        self.upper.push(rows.column[entry], value)
                    else:
                        self.insert(row, rows.column[entry], value)
            self.meter.ticks += 10 + rows.start[row + 1] - rows.start[row]
            if basic[line]:
                self.head[row], self.inverse[row] = line, 1.0
                self.upper.close(row)
        self.slack_count = self.upper.count
        for position in range(height + waiting):
            line = (
                width + active[position] if position < height else self.waiting[position - height]
            )
            if self.count[line] == 1:
                self.singles[self.single_count] = line
                self.single_count += 1
        self.meter.ticks += width
        return waiting

    def best_in_column(self, column: int) -> int:
        """The entry in the shortest row among those that are large enough, or 0."""
        links, width = self.links, self.rows.width
        largest = 0.0
        entry = self.first[column]
        while entry:
            if self.live[width + links[4 * entry + 2]]:
                largest = max(largest, abs(self.value[entry]))
            entry = links[4 * entry + 3]
        best = shortest = 0
        entry = self.first[column]
        while entry:
            line = width + links[4 * entry + 2]
            usable = self.live[line] and abs(self.value[entry]) > max(SINGULAR, THRESHOLD * largest)
            if usable and (not best or self.count[line] < shortest):
                best, shortest = entry, self.count[line]
            entry = links[4 * entry + 3]
            self.meter.ticks += 6
        return best

    def only_in_row(self, line: int) -> int:
        """The row's one entry, or 0 if it is small. As a pivot it changes no other entry."""
        entry = self.first[line]
        while not self.live[self.links[4 * entry]]:
            entry = self.links[4 * entry + 1]
        return entry if abs(self.value[entry]) > 1e-4 else 0

    def eliminate(self, pivot: int) -> None:
        width, upper = self.rows.width, self.upper
        column, row = self.links[4 * pivot], self.links[4 * pivot + 2]
        self.head[row], self.place[column] = column, row
        self.inverse[row] = 1.0 / self.value[pivot]
        self.live[width + row] = 0
        self.retire(column)
        entry = self.first[width + row]
        while entry:
            other = self.links[4 * entry]
            if self.live[other]:
                self.lose_entry(other)
                if abs(self.value[entry]) > TINY:
                    upper.push(other, self.value[entry])
                    self.pivot_row[other] = self.value[entry]
            entry = self.links[4 * entry + 1]
        upper.close(row)
        size = self.lower.size
        entry = self.first[column]
        while entry:
            other = self.links[4 * entry + 2]
            if self.live[width + other] and abs(self.value[entry]) > TINY:
                multiple = self.value[entry] * self.inverse[row]
                self.lower.push(other, multiple)
                if upper.size > upper.start[upper.count - 1]:
                    self.subtract_pivot_row(other, multiple)
            entry = self.links[4 * entry + 3]
        if self.lower.size > size:
            self.lower.close(row)
        for entry in range(upper.start[upper.count - 1], upper.size):
            self.pivot_row[upper.index[entry]] = 0.0
            self.seen[upper.index[entry]] = 0

    def subtract_pivot_row(self, row: int, multiple: float) -> None:
        links, upper, line = self.links, self.upper, self.rows.width + row
        entry, last = self.first[line], 0
        while entry:
            column, following = links[4 * entry], links[4 * entry + 1]
            if self.live[column]:
                if self.pivot_row[column] != 0.0:
                    self.value[entry] -= multiple * self.pivot_row[column]
                    self.seen[column] = line
                last = entry
            elif last:
                links[4 * last + 1] = following
            else:
                self.first[line] = following
            entry = following
        for entry in range(upper.start[upper.count - 1], upper.size):
            if self.seen[upper.index[entry]] != line:
                self.insert(row, upper.index[entry], -multiple * upper.value[entry])
        self.meter.ticks += 4 * self.count[line]

    def retire(self, column: int) -> None:
        self.live[column] = 0
        entry = self.first[column]
        while entry:
            self.lose_entry(self.rows.width + self.links[4 * entry + 2])
            entry = self.links[4 * entry + 3]

    def solve(self, vector: Reals) -> None:
        """Multiply by the inverse of the basis, in place."""
        lower, upper, updates = self.lower, self.upper, self.updates
        ticks = lower.count + upper.count - self.slack_count + updates.count
        for step in range(lower.count):
            value = vector[lower.key[step]]
            if abs(value) > TINY:
                ticks += 5 + lower.add_to(step, -value, vector)
        for step in range(upper.count - 1, self.slack_count - 1, -1):
            row = upper.key[step]
            if abs(vector[row]) > TINY:
                vector[row] *= self.inverse[row]
                ticks += 5 + self.upper_columns.add_to(row, -vector[row], vector)
        for step in range(updates.count):
            row = updates.key[step]
            if abs(vector[row]) > TINY:
                vector[row] *= self.update_inverse[step]
                ticks += 5 + updates.add_to(step, -vector[row], vector)
        self.meter.ticks += ticks

    def solve_transposed(self, vector: Reals) -> None:
        lower, upper, updates = self.lower, self.upper, self.updates
        ticks = updates.size + upper.count + lower.size + 3 * (lower.count + updates.count)
        for step in range(updates.count - 1, -1, -1):
            row = updates.key[step]
            vector[row] = (vector[row] - updates.dot(step, vector)) * self.update_inverse[step]
        for step in range(upper.count):
            row = upper.key[step]
            if abs(vector[row]) > TINY:
                vector[row] *= self.inverse[row]
                ticks += 5 + upper.add_to(step, -vector[row], vector)
        for step in range(lower.count - 1, -1, -1):
            vector[lower.key[step]] -= lower.dot(step, vector)
        self.meter.ticks += ticks

    def replace(self, row: int, column: Reals, support: Integers, length: int) -> None:
        """Put in the place of `row` the variable whose solved `column` has this `support`."""
        self.update_inverse[self.updates.count] = 1.0 / column[row]
        for position in range(length):
            if support[position] != row:
                self.updates.push(support[position], column[support[position]])
        self.updates.close(row)
        self.update_effort += 2 * self.updates.size

    def is_full(self) -> bool:
        return self.updates.count == MOST_UPDATES

    def is_stale(self) -> bool:
        """Whether the updates have cost more than starting afresh would."""
        return self.update_effort > 2 * self.effort + 2000
