# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""The tables of dynamic programming over one row. All sums must stay below 2**61."""

from __future__ import annotations

from optbase.relaxation.memory import Arena, Meter

BITS = 62  # of a word, so that no shift reaches the sign
ONE = 1  # as wide as a word
NARROW = 1 << 30


def product_below(a: int, b: int, c: int, d: int) -> bool:
    """Whether a * b < c * d, in integers of any size."""
    return a * b < c * d


class Sums:
    """A set of numbers from 0 to about `largest`, a bit for each. Others fall off its ends."""

    def __init__(self, largest: int, meter: Meter) -> None:
        self.meter = meter
        self.arena = Arena()
        self.size = largest // BITS + 1
        self.words = self.arena.integers(self.size)
        self.first = self.last = 0  # all words outside this range are zero
        self.meter.ticks += 2 * self.size

    def fill(self, lower: int, upper: int) -> None:
        """Start with the numbers from `lower` to `upper`."""
        self.first, self.last = lower // BITS, upper // BITS
        full = (ONE << BITS) - 1
        for index in range(self.first, self.last + 1):
            self.words[index] = full
        self.words[self.first] &= ~((ONE << lower % BITS) - 1)
        self.words[self.last] &= (ONE << upper % BITS + 1) - 1

    def add(self, weight: int) -> None:
        """Include each member plus `weight`."""
        words, skip, shift = self.words, weight // BITS, weight % BITS
        rest, first = BITS - shift, self.first
        mask = (ONE << rest) - 1
        self.last = min(self.size - 1, self.last + skip + 1)
        for index in range(self.last - skip, first, -1):
            words[index + skip] |= (words[index] & mask) << shift | words[index - 1] >> rest
        if first + skip < self.size:
            words[first + skip] |= (words[first] & mask) << shift
        self.meter.ticks += max(0, self.last - skip - first) * 2 // 3

    def subtract(self, weight: int) -> None:
        """Include each member minus `weight`."""
        words, skip, shift = self.words, weight // BITS, weight % BITS
        rest, last = BITS - shift, self.last
        mask = (ONE << shift) - 1
        self.first = max(0, self.first - skip - 1)
        for index in range(self.first + skip, last):
            words[index - skip] |= words[index] >> shift | (words[index + 1] & mask) << rest
        if last >= skip:
            words[last - skip] |= words[last] >> shift
        self.meter.ticks += max(0, last - skip - self.first) * 2 // 3

    def common(self, other: Sums) -> int:
        """The least member of both sets, or -1."""
        self.meter.ticks += self.size // 4
        for index in range(max(self.first, other.first), min(self.last, other.last) + 1):
            both = self.words[index] & other.words[index]
            if both:
                for bit in range(BITS):
                    if both >> bit & 1:
                        return index * BITS + bit
        return -1


class States:
    """Subsets of the items seen so far, as (weight, cost) in order of weight.

    A state's trace leads through `parent` to 0 and names its items. Each `branch` is followed by
    one of the `keep` methods; between the two, a state that took the item has the trace ~parent.
    """

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.count = self.traces = 1
        self.room = self.trace_room = 4
        self.arena, self.history = Arena(), Arena()
        self.weight, self.cost = self.arena.integers(4), self.arena.integers(4)
        self.trace = self.arena.indices(4)
        self.parent, self.item = self.history.indices(4), self.history.indices(4)
        self.current = self.best_cost = self.best_trace = 0

    def reserve(self) -> None:
        """Make room for twice the states."""
        if 2 * self.count > self.room:
            self.room = 3 * self.count
            arena = Arena()
            weight, cost = arena.integers(self.room), arena.integers(self.room)
            trace = arena.indices(self.room)
            for state in range(self.count):
                weight[state], cost[state] = self.weight[state], self.cost[state]
                trace[state] = self.trace[state]
            self.arena, self.weight, self.cost, self.trace = arena, weight, cost, trace
            self.meter.ticks += 6 * self.room
        if self.traces + self.count > self.trace_room:
            self.trace_room = 2 * self.traces + self.count
            arena = Arena()
            parent, item = arena.indices(self.trace_room), arena.indices(self.trace_room)
            for step in range(self.traces):
                parent[step], item[step] = self.parent[step], self.item[step]
            self.history, self.parent, self.item = arena, parent, item
            self.meter.ticks += 3 * self.trace_room

    def branch(self, item: int, weight: int, cost: int, dominance: bool) -> None:
        """Add the states that take `item`, keeping the cheapest of each weight.

        With `dominance`, a state must also be cheaper than all lighter ones.
        """
        self.reserve()
        self.current = item
        weights, costs, traces = self.weight, self.cost, self.trace
        without = taking = self.count - 1
        for place in range(2 * self.count - 1, -1, -1):  # from the top, so nothing unread is lost
            if taking < 0 or (without >= 0 and weights[without] > weights[taking] + weight):
                source, taken = without, 0
                without -= 1
            else:
                source, taken = taking, 1
                taking -= 1
            weights[place] = weights[source] + taken * weight
            costs[place] = costs[source] + taken * cost
            traces[place] = traces[source] ^ -taken
        last = 0
        for state in range(1, 2 * self.count):
            if weights[state] > weights[last] and not (dominance and costs[state] >= costs[last]):
                last += 1
            elif costs[state] >= costs[last]:
                continue
            weights[last], costs[last], traces[last] = weights[state], costs[state], traces[state]
        self.meter.ticks += 500 + 10 * self.count
        self.count = last + 1

    def record(self, state: int) -> int:
        """The trace of a state, written down now if it took the current item."""
        if self.trace[state] < 0:
            self.parent[self.traces], self.item[self.traces] = ~self.trace[state], self.current
            self.trace[state] = self.traces
            self.traces += 1
        return self.trace[state]

    def move(self, state: int, place: int) -> None:
        self.trace[place] = self.record(state)
        self.weight[place], self.cost[place] = self.weight[state], self.cost[state]

    def keep_within(self, lower: int, upper: int, allowance: int) -> None:
        """Drop the states that weigh too little or too much, or cost more than `allowance`."""
        kept = 0
        for state in range(self.count):
            if lower <= self.weight[state] <= upper and self.cost[state] <= allowance:
                self.move(state, kept)
                kept += 1
        self.meter.ticks += 2 * self.count
        self.count = kept

    def keep_promising(
        self, capacity: int, add_weight: int, add_gain: int, drop_weight: int, drop_gain: int
    ) -> None:
        """Note the cheapest state within `capacity`, and drop those that cannot beat it.

        Weight that is added later gains at most add_gain / add_weight a unit; weight that is
        dropped loses at least drop_gain / drop_weight.
        """
        for state in range(self.count - 1, -1, -1):
            if self.weight[state] <= capacity:
                if self.cost[state] < self.best_cost:
                    self.best_cost, self.best_trace = self.cost[state], self.record(state)
                break
        kept = 0
        for state in range(self.count):
            room, need = capacity - self.weight[state], self.cost[state] - self.best_cost + 1
            weight, gain = (add_weight, add_gain) if room >= 0 else (drop_weight, drop_gain)
            if -NARROW < room < NARROW and -NARROW < need < NARROW and weight | gain < NARROW:
                hopeless = room * gain < need * weight
            else:
                hopeless = product_below(room, gain, need, weight)
                self.meter.ticks += 60
            if not hopeless:
                self.move(state, kept)
                kept += 1
        self.meter.ticks += 3 * self.count
        self.count = kept

    def items(self, trace: int) -> list[int]:
        found = []
        while trace:
            found.append(self.item[trace])
            trace = self.parent[trace]
        return found

    def join(self, other: States, lower: int, upper: int) -> tuple[int, list[int]] | None:
        """Cost and items of the cheapest pair of states whose weight is within the bounds."""
        arena = Arena()
        window = arena.indices(other.count)  # the partners in range, by rising weight and cost
        head = tail = entering = best = 0
        mine = theirs = -1
        for state in range(self.count - 1, -1, -1):
            while entering < other.count and other.weight[entering] + self.weight[state] <= upper:
                while tail > head and other.cost[window[tail - 1]] >= other.cost[entering]:
                    tail -= 1
                window[tail] = entering
                tail += 1
                entering += 1
            while head < tail and other.weight[window[head]] + self.weight[state] < lower:
                head += 1
            if head < tail and (mine < 0 or self.cost[state] + other.cost[window[head]] < best):
                mine, theirs = state, window[head]
                best = self.cost[mine] + other.cost[theirs]
        self.meter.ticks += 5 * (self.count + other.count)
        if mine < 0:
            return None
        return best, self.items(self.trace[mine]) + other.items(other.trace[theirs])
