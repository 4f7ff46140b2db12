# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Which literal to decide: the variable most active in recent conflicts (VSIDS), in its phase."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Ints, Reals
from optbase.searches.cutting_planes.trail import Trail
from optbase.tuning import ACTIVITY_DECAY

if not cython.compiled:
    from optbase.searches.cutting_planes.layout import NEVER


class Order:
    """A binary heap from place 1, with every unassigned variable.

    A variable is decided as its `target` says, or without one as it was last assigned.
    """

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.heap, self.places, self.saved, self.targets = Ints(), Ints(), Ints(), Ints()
        self.activities = Reals()
        self.heap.push(0)
        self.saved.push(0)
        self.increment, self.decay = 1.0, ACTIVITY_DECAY

    def grow(self, variables: int) -> int:
        self.heap.reserve(variables + 2)
        self.places.reserve(variables + 1)
        self.targets.reserve(variables + 1)
        self.activities.reserve(variables + 1)
        while self.saved.size <= variables:
            self._insert(self.saved.size)
            self.saved.push(2 * self.saved.size + 1)
        return 0

    def next_literal(self) -> int:
        """0 if all are assigned."""
        when = self.trail.when.at
        while self.trail.size < self.trail.variables:
            variable = self._pop()
            if when[2 * variable] == NEVER and when[2 * variable + 1] == NEVER:
                literal: int = self.targets.at[variable] or self.saved.at[variable]
                return literal
        return 0

    def release(self, start: int) -> None:
        """The trail is about to end at `start`."""
        for position in range(start, self.trail.size):
            literal = self.trail.literals.at[position]
            self.saved.at[literal >> 1] = literal
            if not self.places.at[literal >> 1]:
                self._insert(literal >> 1)

    def bump(self, variables: Ints) -> None:
        """Those of one conflict."""
        for index in range(variables.size):
            self.raise_activity(variables.at[index], self.increment)
        self.trail.ticks += 5 * variables.size
        self.increment /= self.decay
        if self.increment > 1e150:
            self.increment *= 1e-150
            for variable in range(self.saved.size):
                self.activities.at[variable] *= 1e-150
            self.trail.ticks += self.saved.size >> 1

    def raise_activity(self, variable: int, amount: float) -> None:
        self.activities.at[variable] += amount
        if self.places.at[variable]:
            self._rise(variable, self.places.at[variable])

    def _insert(self, variable: int) -> None:
        self.heap.size += 1
        self.trail.ticks += 4
        self._rise(variable, self.heap.size - 1)

    def _rise(self, variable: int, place: int) -> None:
        heap, places, activities = self.heap.at, self.places.at, self.activities.at
        while place > 1 and activities[heap[place >> 1]] < activities[variable]:
            heap[place] = heap[place >> 1]
            places[heap[place]] = place
            place >>= 1
        heap[place], places[variable] = variable, place

    def _pop(self) -> int:
        heap, places, activities = self.heap.at, self.places.at, self.activities.at
        self.heap.size -= 1
        size, place, child, depth = self.heap.size, 1, 2, 0
        top: int = heap[1]
        last = heap[size]
        while child < size:
            child += activities[heap[child + 1]] > activities[heap[child]]
            if activities[heap[child]] <= activities[last]:
                break
            heap[place] = heap[child]
            places[heap[place]] = place
            place, child, depth = child, 2 * child, depth + 1
        heap[place], places[last] = last, place
        places[top] = 0
        self.trail.ticks += 4 + 2 * depth
        return top
