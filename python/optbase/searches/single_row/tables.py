# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""The tables of dynamic programming over one row. Their generators yield work, slice by slice."""

from __future__ import annotations

from optbase.memory import Arena, Meter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.memory import Integers
    from optbase.searches.search import Steps

BITS = 62  # of a word of a bit set, so that no shift reaches the sign
ONE = 1  # as wide as a word
LIMB = 54  # bits, so that 128 hold the products of up to 2**14 limbs
MASK = (ONE << LIMB) - 1
MAX_BITS = LIMB << 14
SLICE = 1 << 19  # words between two reports of work


class Sums:
    """A set of numbers from 0 to about `largest`, a bit for each. Others fall off its ends."""

    def __init__(self, largest: int, meter: Meter) -> None:
        self.meter = meter
        self.arena = Arena()
        self.size = largest // BITS + 1
        self.words = self.arena.integers(self.size)
        self.first = self.last = 0  # all words outside this range are zero
        self.meter.ticks += 2 * self.size

    def fill(self, lower: int, upper: int) -> Steps[None]:
        """Start with the numbers from `lower` to `upper`."""
        self.first, self.last = lower // BITS, upper // BITS
        for first in range(self.first, self.last + 1, SLICE):
            self.fill_words(first, min(first + SLICE, self.last + 1))
            yield self.meter.take()
        self.words[self.first] &= ~((ONE << lower % BITS) - 1)
        self.words[self.last] &= (ONE << upper % BITS + 1) - 1

    def fill_words(self, first: int, end: int) -> None:
        for index in range(first, end):
            self.words[index] = (ONE << BITS) - 1
        self.meter.ticks += end - first

    def add(self, weight: int) -> Steps[None]:
        """Include each member plus `weight`."""
        skip = weight // BITS
        self.last = min(self.size - 1, self.last + skip + 1)
        for high in range(self.last - skip, self.first - 1, -SLICE):
            self.shift_up(weight, high, max(high - SLICE, self.first - 1))
            yield self.meter.take()

    def shift_up(self, weight: int, high: int, low: int) -> None:
        words, skip, shift = self.words, weight // BITS, weight % BITS
        rest = BITS - shift
        mask = (ONE << rest) - 1
        for index in range(high, max(low, 0), -1):
            words[index + skip] |= (words[index] & mask) << shift | words[index - 1] >> rest
        if low < 0:
            words[skip] |= (words[0] & mask) << shift
        self.meter.ticks += (high - low) * 2 // 3

    def subtract(self, weight: int) -> Steps[None]:
        """Include each member minus `weight`."""
        skip = weight // BITS
        self.first = max(0, self.first - skip - 1)
        for low in range(self.first + skip, self.last + 1, SLICE):
            self.shift_down(weight, low, min(low + SLICE, self.last + 1))
            yield self.meter.take()

    def shift_down(self, weight: int, low: int, high: int) -> None:
        words, skip, shift = self.words, weight // BITS, weight % BITS
        rest, last = BITS - shift, self.last
        mask = (ONE << shift) - 1
        for index in range(low, min(high, last)):
            words[index - skip] |= words[index] >> shift | (words[index + 1] & mask) << rest
        if high > last:
            words[last - skip] |= words[last] >> shift
        self.meter.ticks += (high - low) * 2 // 3

    def common(self, other: Sums) -> Steps[int]:
        """The least member of both sets, or -1."""
        end = min(self.last, other.last) + 1
        for first in range(max(self.first, other.first), end, SLICE):
            member = self.common_in_words(other, first, min(first + SLICE, end))
            if member >= 0:
                return member
            yield self.meter.take()
        return -1

    def common_in_words(self, other: Sums, first: int, end: int) -> int:
        self.meter.ticks += (end - first) // 2
        for index in range(first, end):
            both = self.words[index] & other.words[index]
            if both:
                for bit in range(BITS):
                    if both >> bit & 1:
                        return index * BITS + bit
        return -1


def compare(a: Integers, i: int, b: Integers, j: int, limbs: int) -> int:
    """Has the sign of the number at a[i] less that at b[j]."""
    while limbs > 1 and a[i] == b[j]:
        i, j, limbs = i + 1, j + 1, limbs - 1
    return a[i] - b[j]


def add_limbs(
    total: Integers, a: Integers, i: int, b: Integers, j: int, first: int, end: int
) -> None:
    """Add the number in these limbs of the records at a[i] and b[j]."""
    carry = 0
    for limb in range(end - 1, first, -1):
        carry += a[i + limb] + b[j + limb]
        total[limb] = carry & MASK
        carry >>= LIMB
    total[first] = a[i + first] + b[j + first] + carry


class States:
    """Subsets of the items seen so far, as records of weight, cost and trace, in order of weight.

    No weight or cost, of a subset or as a limit, may pass the given largest ones in magnitude. A
    number has as many limbs as those need, the most significant first and alone signed. It is
    shifted up to fill that limb, which therefore decides most comparisons.

    A trace is 0, or step << 32 | place: the state took that step's item, and `history[step]` has
    its earlier trace at that place.
    """

    def __init__(self, largest_weight: int, largest_cost: int, meter: Meter) -> None:
        self.meter = meter
        self.split = largest_weight.bit_length() // LIMB + 1
        self.limbs = self.split + largest_cost.bit_length() // LIMB + 1
        self.size = self.limbs + 1
        self.weight_shift = LIMB - 1 - largest_weight.bit_length() % LIMB
        self.cost_shift = LIMB - 1 - largest_cost.bit_length() % LIMB
        self.arena = arena = Arena()
        self.item, self.moved = arena.integers(self.size), arena.integers(self.size)
        self.low, self.high = arena.integers(self.size), arena.integers(self.size)
        self.slopes = arena.integers(2 * self.size)
        self.source, self.target = arena.integers(self.size), arena.integers(self.size)
        self.source_arena = self.target_arena = self.scratch = arena
        self.parents = arena.integers(1)
        self.history: list[bytes | bytearray] = [b""]
        self.count = self.room = self.target_room = 1
        self.traces = self.best_trace = self.best_partner = self.step = 0
        self.without = self.taking = self.kept = self.recorded = self.head = self.tail = 0
        self.packing = False

    def write(self, record: Integers, place: int, weight: int, cost: int) -> None:
        for first, end, number in (
            (0, self.split, weight << self.weight_shift),
            (self.split, self.limbs, cost << self.cost_shift),
        ):
            for limb in range(end - 1, first, -1):
                record[place + limb] = number & MASK
                number >>= LIMB
            record[place + first] = number

    def keep_within(self, lower: int, upper: int, allowance: int) -> None:
        """From now on, drop the states that weigh too little or too much, or cost too much."""
        self.write(self.low, 0, lower, 0)
        self.write(self.high, 0, upper, allowance)

    def keep_promising(self, capacity: int, added: tuple[int, int], taken: tuple[int, int]) -> None:
        """From now on, note the cheapest state within `capacity`, and drop all that cannot beat it.

        Weight that is added later gains at most as the (weight, gain) `added`; weight that is
        taken out loses at least as `taken`. The cost in `high` is the greatest that would win.
        """
        if not self.packing:
            self.packing = True
            self.write(self.low, 0, 0, -1)
            self.write(self.high, 0, capacity, -1)
        self.write(self.slopes, 0, added[0], added[1])
        self.write(self.slopes, self.size, taken[0], taken[1])

    def branch(self, weight: int, cost: int) -> Steps[None]:
        """Add the states that take the next step's item, keeping the cheapest of each weight."""
        self.write(self.item, 0, weight, cost)
        if 2 * self.count > self.target_room:
            self.target_arena, self.target_room = Arena(), 3 * self.count
            self.target = self.target_arena.integers(self.target_room * self.size)
            self.meter.ticks += self.target_room * self.size
        self.scratch = Arena()
        self.parents = self.scratch.integers(self.count)
        self.step += 1
        self.without = self.taking = self.kept = self.recorded = 0
        while not self.merge():
            yield self.meter.take()
        self.history.append(self.scratch.blocks[0][: 8 * self.recorded])
        self.traces += self.recorded
        self.count, self.room, self.target_room = self.kept, self.target_room, self.room
        self.source, self.target = self.target, self.source
        self.source_arena, self.target_arena = self.target_arena, self.source_arena
        yield 250 + self.meter.take()

    def merge(self) -> bool:
        """Go on with `branch` for a slice, and say whether it is done."""
        source, target, moved, high = self.source, self.target, self.moved, self.high
        split, limbs, size = self.split, self.limbs, self.size
        without, taking, place = self.without, self.taking, self.kept * size
        end, stop = self.count * size, without + taking + SLICE
        stale = True
        while without + taking < min(stop, 2 * end):
            if stale and taking < end:
                add_limbs(moved, source, taking, self.item, 0, 0, split)
                add_limbs(moved, source, taking, self.item, 0, split, limbs)
                moved[limbs] = source[taking + limbs]
            stale = without == end or (
                taking < end and compare(source, without, moved, 0, limbs) > 0
            )
            if stale:
                state, at = moved, 0
                taking += size
            else:
                state, at = source, without
                without += size
            if self.packing:
                if (
                    place
                    and compare(state, at + split, target, place - size + split, limbs - split) >= 0
                ):
                    continue
                fits = compare(state, at, high, 0, split) <= 0
                wins = fits and compare(state, at + split, high, split, limbs - split) <= 0
                if wins:
                    add_limbs(high, state, at, self.low, 0, split, limbs)
                elif not self.may_win(state, at, 0 if fits else size):
                    continue
            elif (
                (place and compare(state, at, target, place - size, split) == 0)
                or compare(state, at + split, high, split, limbs - split) > 0
                or compare(state, at, high, 0, split) > 0
                or compare(state, at, self.low, 0, split) < 0
            ):
                continue
            else:
                wins = False
            for word in range(size):
                target[place + word] = state[at + word]
            if stale:
                target[place + limbs] = self.record(moved[limbs])
            if wins:
                self.best_trace = target[place + limbs]
            place += size
        self.meter.ticks += (without + taking - self.without - self.taking) * (5 + size) // size
        self.without, self.taking, self.kept = without, taking, place // size
        return without + taking == 2 * end

    def record(self, trace: int) -> int:
        self.parents[self.recorded] = trace
        self.recorded += 1
        return self.step << 32 | self.recorded - 1

    def may_win(self, state: Integers, place: int, slope: int) -> bool:
        """Whether room * gain >= need * weight, from the top limbs down until that is certain."""
        split, costs, high = self.split, self.limbs - self.split, self.high
        total, margin = 0, split
        margin <<= LIMB + 3  # more than all lower limbs can add
        for level in range(self.limbs - 1):
            total *= ONE << LIMB
            for limb in range(max(0, level - costs + 1), min(level + 1, split)):
                other = split + level - limb
                room, need = high[limb] - state[place + limb], state[place + other] - high[other]
                total += room * self.slopes[slope + other] - need * self.slopes[slope + limb]
            if total > margin or total < -margin:
                break
        return total >= 0

    def join(self, other: States) -> Steps[bool]:
        """Find the cheapest pair of states that `keep_within` allows, if there is one.

        Its traces are `best_trace` and `best_partner`.
        """
        self.scratch = Arena()
        self.parents = self.scratch.integers(other.count)
        self.write(self.item, 0, 0, -1)
        self.without, self.taking, self.head, self.tail = self.count - 1, 0, 0, 0
        self.best_trace = -1
        while not self.pair(other):
            yield self.meter.take()
        return self.best_trace >= 0

    def pair(self, other: States) -> bool:
        """Go on with `join` for a slice. `window` has the partners in range, by rising cost."""
        mine, theirs, window, moved = self.source, other.source, self.parents, self.moved
        split, limbs, size = self.split, self.limbs, self.size
        for _ in range(SLICE // size):
            if self.without < 0:
                return True
            self.meter.ticks += 4 + size
            state, entering = self.without * size, self.taking * size
            if self.taking < other.count:
                add_limbs(moved, mine, state, theirs, entering, 0, split)
                if compare(moved, 0, self.high, 0, split) <= 0:
                    while self.tail > self.head:
                        last = window[self.tail - 1] + split
                        if compare(theirs, last, theirs, entering + split, limbs - split) < 0:
                            break
                        self.tail -= 1
                    window[self.tail] = entering
                    self.tail, self.taking = self.tail + 1, self.taking + 1
                    continue
            if self.head < self.tail:
                add_limbs(moved, mine, state, theirs, window[self.head], 0, split)
                if compare(moved, 0, self.low, 0, split) < 0:
                    self.head += 1
                    continue
                add_limbs(moved, mine, state, theirs, window[self.head], split, limbs)
                if compare(moved, split, self.high, split, limbs - split) <= 0:
                    add_limbs(self.high, moved, 0, self.item, 0, split, limbs)
                    self.best_trace = mine[state + limbs]
                    self.best_partner = theirs[window[self.head] + limbs]
            self.without -= 1
        return False

    def steps(self, trace: int) -> list[int]:
        """The steps, counted from 0, whose items a trace has taken."""
        found = []
        while trace:
            found.append((trace >> 32) - 1)
            trace = memoryview(self.history[trace >> 32]).cast("q")[trace & (ONE << 32) - 1]
        return found
