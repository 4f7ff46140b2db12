# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""A lower bound on the rest of a base, from a backward search over intervals of products.

Product P lies in cell (2**bits - 1) // P, so P * r lies in that cell's number divided by r. The
sorter between them has T // P - r * Q(P * r) inputs (docs/search.md). With the least T // P of one
cell and the greatest Q of the other, the shortest path through the cells is no longer than any
through the products. The table grows from the top level down, to meet the forward search.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column
from optbase.base.price import Price

if not cython.compiled:
    from optbase.base.lanes import bit_length, check_signals, words
    from optbase.base.price import COMPARATORS, DIGITS, INPUTS, comparators_of

_NEVER = 1 << 60
_ALL_BITS = (1 << 63) - 1
_MAX_DIGITS = 1 << 31
_FINENESS = 6  # The mean coefficient's quotient rises by one in this many cells, or twice as many.
_MOST_CELLS = 1 << 22  # 64 MB.
_MOST_WEIGHT = 1 << 35  # Cells times coefficients, so that no product below passes 2**62.
_FEW_RADICES = 16


class IntervalBound:
    """The cells below 2**depth, which are the products from `level` up. For each there is:

    _quotients  at least the sum Q of the quotients by any of its products
    _rests      at most the price of the sorters from any of its products on

    Under `sum_digits` a sorter is charged for the carry that enters, and refunded the one that
    leaves. So there, all bounds include the product's own carry.
    """

    def __init__(self) -> None:
        self._memory = [bytearray() for _ in range(3)]
        self._minima_memory = bytearray(8 * 128)
        self._minima = words(self._minima_memory)

    def reset(self, column: Column, price: Price) -> int:
        """Start with no cells."""
        self._column, self._measure = column, price.measure
        self.level, self.depth, self.entry, self.work = column.levels, 0, 0, 0
        self.next_ticks = _NEVER
        if price.measure and column.narrow and column.counts_from[0] < 1 << 24:
            self.next_ticks = 600 + 30 * column.distinct
        return 0

    def grow(self, level: int, ticks: int) -> int:
        """Add levels, down to `level` at most, while all work on the table stays within `ticks`."""
        depth, before = self.depth, self.work
        while self.level > level and self.work + self.next_ticks <= ticks:
            self._add_level(ticks)
        if self.depth != depth:
            entry = self._least_entry()
            if entry <= self.entry and self.depth > self._top + 6:
                self.next_ticks = _NEVER  # Some cell may divide every coefficient.
            self.entry = max(self.entry, entry)
        self._column.work += self.work - before
        return 0

    def _start(self) -> int:
        """Choose `bits`, and find where each coefficient's quotient first rises."""
        column = self._column
        values, counts_from = column.values, column.counts_from
        shift, total = max(0, column.levels - 32), 0
        for i in range(column.distinct):
            total += (counts_from[i] - counts_from[i + 1]) * (values[i] >> shift)
        bits = bit_length(_FINENESS * (total // counts_from[0]) + 1) + shift
        bits = min(63, max(bits, column.levels + 1))
        self._scale = _ALL_BITS >> 63 - bits
        self._first = self._scale // values[column.distinct - 1]
        self._top = self.depth = bits - column.levels
        self._rises = words(self._reserve(0, 2 * column.distinct))
        total = self._density = 0
        for i in range(column.distinct):
            # A share is a coefficient over 2**bits, in units of 2**-36, and a period its inverse.
            share = values[i] << 36 - bits if bits <= 36 else values[i] >> bits - 36
            total += (counts_from[i] - counts_from[i + 1]) * share
            self._density += share
            period = 4 * _NEVER // (share + (bits > 36))
            self._rises[2 * i], self._rises[2 * i + 1] = period - 1, period
        self._total = total >> 12
        self._most_radix = _MOST_WEIGHT // counts_from[0]
        self.work += 300 + 20 * column.distinct
        return 0

    def _reserve(self, which: int, size: int) -> bytearray:
        memory: bytearray = self._memory[which]
        if len(memory) < 8 * size:
            memory = self._memory[which] = memory + bytes(8 * size - len(memory))
        return memory

    def _add_level(self, allowance: int) -> int:
        check_signals()
        fresh = not self.depth
        if fresh:
            self._start()
        low = 1 << self.depth
        high = 2 * low
        self._quotients = words(self._reserve(1, high))
        self._rests = words(self._reserve(2, high))
        self._sum_quotients(0 if fresh else low, high)
        if fresh:
            for cell in range(self._first):
                self._rests[cell] = _NEVER
        low = max(low, self._first)
        ticks = self._ticks(low)
        self.work += ticks
        self.next_ticks = _NEVER
        if self._large_radices(low, high, self._small_radices(low, high), allowance):
            self._note_minima(low, high)
            self.depth += 1
            self.level -= 1
            if high < _MOST_CELLS and 2 * high <= self._most_radix:
                self.next_ticks = self._ticks(high)
        return 0

    def _ticks(self, cells: int) -> int:
        """What a level of so many cells takes, but for its large radices."""
        rises = (self._density >> 24) * cells >> 12
        per_cell = 60 if self._measure == COMPARATORS else 30
        return 100 + 8 * self._column.distinct + 2 * rises + per_cell * cells

    def _sum_quotients(self, low: int, high: int) -> None:
        """Mark each cell in which a quotient rises, or one before it, and add up the marks."""
        quotients, rises, counts_from = self._quotients, self._rises, self._column.counts_from
        for cell in range(low, high):
            quotients[cell] = 0
        end = low
        while end < high:  # In pieces that stay in the cache.
            end = min(high, end + 4096)
            for i in range(self._column.distinct):
                place, period = rises[2 * i], rises[2 * i + 1]
                count = counts_from[i] - counts_from[i + 1]
                while place < end << 26:
                    quotients[place >> 26] += count
                    place += period
                rises[2 * i] = place
        total = quotients[low - 1] if low else 0
        for cell in range(low, high):
            total += quotients[cell]
            quotients[cell] = total

    def _small_radices(self, low: int, high: int) -> int:
        """Fill the cells with the best of stopping and the radices to 5. Returns the greatest."""
        greatest = 0
        for cell in range(low, high):
            whole = self._total * cell >> 24
            rest = min(
                self._sorter(whole, _NEVER),
                self._via(whole, 2, cell >> 1),
                self._via(whole, 3, cell // 3),
                self._via(whole, 4, cell >> 2),
                self._via(whole, 5, cell // 5),
            )
            self._rests[cell] = rest
            greatest = max(greatest, rest)
        return greatest

    def _large_radices(self, low: int, high: int, greatest: int, allowance: int) -> bool:
        """Lower the cells by the radices from 6 on. False if too many of those might be cheap."""
        rests, visits, most = self._rests, 0, max(24 * high, allowance >> 3)
        for child in range(self._first, (high + 5) // 6):
            radix, fraction = max(6, low // child), self._fraction(child)
            while radix * child < high:
                if self._sorter(radix * fraction >> 24, radix) + rests[child] >= greatest:
                    break
                for cell in range(max(low, radix * child), min(high, radix * child + radix)):
                    rest = self._via(self._total * cell >> 24, radix, child)
                    rests[cell] = min(rests[cell], rest)
                visits += radix + 4
                radix += 1
            if visits > most:
                break
        self.work += 3 * visits
        return visits <= most

    def _note_minima(self, low: int, high: int) -> None:
        fraction = rest = _NEVER
        for cell in range(low, high):
            fraction = min(fraction, self._fraction(cell))
            rest = min(rest, self._rests[cell])
        self._minima[2 * self.depth], self._minima[2 * self.depth + 1] = fraction, rest

    def _least_entry(self) -> int:
        """The least price of stopping below the table, or of entering it and going on."""
        size = 1 << self.depth
        entry, radix = self._sorter(self._total * size >> 24, _NEVER), 2
        for child in range(size - 1, self._first - 1, -1):
            while radix * (child + 1) <= size:
                radix += 1
            sorter = self._sorter(radix * self._fraction(child) >> 24, radix)
            entry = min(entry, sorter + self._rests[child])
        self.work += 5 * size
        return entry

    def _fraction(self, cell: int) -> int:
        """At most the sum of the fractional parts of the quotients, in units of 2**-24.

        A sorter that leads to this cell has at least its radix times as many inputs.
        """
        return max(0, self._total * cell - (self._quotients[cell] << 24))

    def _via(self, whole: int, radix: int, child: int) -> int:
        return self._sorter(whole - radix * self._quotients[child], radix) + self._rests[child]

    def _sorter(self, inputs: int, radix: int) -> int:
        """The charge for a sorter of at least so many inputs."""
        inputs = max(0, inputs)
        if self._measure == INPUTS:
            return inputs
        if self._measure == DIGITS:
            return inputs - inputs // radix
        return comparators_of(min(inputs, _MAX_DIGITS))

    def rest(self, product: int, carry: int) -> int:
        """A lower bound on the sorters from `product` on. There must be cells."""
        rest = self.entry
        if product >> self.level:
            rest = self._rests[self._scale // product]
        return rest - carry if self._measure == DIGITS else rest

    def may_stop(self, product: int, carry: int, room: int) -> bool:
        """Whether the top sorter at `product` might be within `room`. There must be cells."""
        whole = self._total * min(self._scale // product, 1 << self.depth) >> 24
        return self._sorter(whole, _NEVER) <= (room + carry if self._measure == DIGITS else room)

    def largest_radix(self, product: int, carry: int, room: int) -> int:
        """No larger radix after `product` leads to a base within `room`. There must be cells.

        Sets `above`: after any radix that does, the sorters above this one cost at least that.
        """
        cell = self._scale // product
        if self._measure == DIGITS:
            room += carry
        largest, above = 0, _NEVER
        if cell >> self.depth >= 2 and self.entry <= room:
            largest, above = cell >> self.depth, self.entry
        for depth in range(self._top, min(self.depth, bit_length(cell) - 1)):
            low, high = max(2, (cell >> depth + 1) + 1), cell >> depth
            fraction, rest = self._minima[2 * depth], self._minima[2 * depth + 1]
            if self._sorter(min(low, self._most_radix) * fraction >> 24, low) + rest > room:
                continue
            if high <= _FEW_RADICES:
                for radix in range(low, high + 1):
                    child = cell // radix
                    if self._via(self._total * cell >> 24, radix, child) <= room:
                        largest, above = max(largest, radix), min(above, self._rests[child])
                continue
            while low < high:
                radix = high - (high - low >> 1)
                if self._sorter(min(radix, self._most_radix) * fraction >> 24, radix) + rest > room:
                    high = radix - 1
                else:
                    low = radix
            largest, above = max(largest, high), min(above, rest)
        # Under `sum_digits`, `above` includes the next carry: less than one for each coefficient.
        self.above = above - self._column.counts_from[0] if self._measure == DIGITS else above
        self._column.work += 60 + 6 * self.depth
        return largest
