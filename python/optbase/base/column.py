# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""The quotients of a multiset by one product: all the arithmetic of the kernel.

The kernel itself handles only machine words. It knows a product by a key and a radix by a name,
which are the numbers themselves unless a coefficient or the bound needs a `WideColumn`.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.mixed_radix import magnitudes

if not cython.compiled:
    from optbase.base.lanes import (
        bit_length,
        reals,
        reals_after,
        small_magnitude,
        words,
        words_after,
    )
    from optbase.base.vectors import divide

_MAX_WORD = 1 << 62
_MAX_REAL = 1 << 49
_TOO_MANY = (1 << 31) + 1  # More digits than any sorter may have; sums of these cannot overflow.
SMALL_RADICES = _SMALL_RADICES = 144403552893600  # The least common multiple of 2 to 36.


class Column:
    """A multiset of words. After `read`, for each i below `distinct`:

    values[i]       the distinct coefficients, rising
    counts_from[i]  how many coefficients are that one or a larger one

    After `load`, for each i below `size`:

    quotients[i]  the quotients that are not zero, rising, and distinct after `merge`; at most 2**62
    counts[i]     how many coefficients the entry stands for
    live[i]       how many it and those after it stand for
    reals[i]      the quotient as a double, for `scan`. From i = `exact` on that would round, so
                  it is a smaller number with the same remainders by 2 to 36

    `work` counts ticks, of about one processor cycle each.
    """

    def __init__(self) -> None:
        self.work = self.simd = 0
        self.narrow = True
        self._reserve(64)

    def _reserve(self, capacity: int) -> int:
        self._capacity = capacity
        size = 8 * (capacity + 8)  # `divide` takes whole vectors.
        self._memory = [bytearray(size) for _ in range(8)]
        self.values = words(self._memory[0])
        self.counts_from = words(self._memory[1])
        self._real_values = reals(self._memory[2])
        self._value_counts = reals(self._memory[3])
        self.quotients = words(self._memory[4])
        self.reals = reals(self._memory[5])
        self._merged_live = words(self._memory[6])
        self._merged_counts = reals(self._memory[7])
        return 0

    def read(self, coefficients: "list[int] | tuple[int, ...]", bound: int) -> bool:
        """Take a new multiset. False if its numbers need a `WideColumn`."""
        self._bound = small_magnitude(bound)
        if self._bound < 0:
            return False
        if not self._read_sorted(coefficients):
            for coefficient in coefficients:
                if type(coefficient) is int and small_magnitude(coefficient) < 0:
                    return False
            if not self._read_sorted(magnitudes(coefficients)):
                return False
        self.levels = bit_length(self.values[self.distinct - 1])
        for i in range(self.distinct):
            self._real_values[i] = self.values[i]
            self._value_counts[i] = self.counts_from[i] - self.counts_from[i + 1]
        for i in range(self.distinct, self.distinct + 8):
            self._real_values[i], self._value_counts[i], self.values[i] = 0.0, 0.0, 0
        return True

    def _read_sorted(self, coefficients: "list[int] | tuple[int, ...]") -> bool:
        """The quick way in, for words whose magnitudes never fall."""
        left = len(coefficients)
        distinct = previous = 0
        if left > self._capacity:
            self._reserve(left)
        values, counts_from = self.values, self.counts_from
        for coefficient in coefficients:
            value = small_magnitude(coefficient)
            if value < previous:
                return False
            # Written in any case and kept only if new: a branch here would be unpredictable.
            values[distinct], counts_from[distinct] = value, left
            distinct += value > previous
            previous = value
            left -= 1
        self.distinct = distinct
        counts_from[distinct] = 0
        return distinct > 0

    def length(self, i: int) -> int:
        """The bits of the i-th coefficient."""
        return bit_length(self.values[i])

    def head(self, i: int) -> int:
        """The 31 leading bits of the i-th coefficient, and one more that is set if any other is."""
        bits = self.values[i] << 62 - bit_length(self.values[i])
        return bits >> 31 << 1 | (bits & 0x7FFFFFFF != 0)

    def count_bits(self, sums: "memoryview[int]") -> int:
        """Add to sums[level] the coefficients that have that bit."""
        for i in range(self.distinct):
            value, count = self.values[i], self.counts_from[i] - self.counts_from[i + 1]
            while value:
                sums[bit_length(value & -value) - 1] += count
                value &= value - 1
        return 0

    def load(self, key: int) -> int:
        """Divide by the product `key`, which is at most the largest coefficient."""
        values, start, end = self.values, 0, self.distinct - 1
        while start < end:
            middle = start + end >> 1
            if values[middle] < key:
                start = middle + 1
            else:
                end = middle
        self._product = key
        self.need = (self._bound + key - 1) // key if self._bound else 0
        size = self.size = self.exact = self.distinct - start
        self.live = words_after(self.counts_from, start)
        self.counts = reals_after(self._value_counts, start)
        quotients = self.quotients
        self.work += 100 + size
        if values[self.distinct - 1] >> 48 >= key:
            for i in range(size):
                quotients[i] = values[start + i] // key
            self.work += 10 * size
            self._finish(size)
            return 0
        self.total = divide(
            self.simd,
            words_after(values, start),
            reals_after(self._real_values, start),
            self.counts,
            size,
            key,
            quotients,
            self.reals,
        )
        if size >= 32 and quotients[3 * size >> 2] - quotients[size >> 2] < size >> 3:
            self.merge()
        return 0

    def merge(self) -> None:
        """Make equal quotients one entry, unless they are too wide to tell."""
        if self.exact < self.size:
            return
        quotients, live, merged = self.quotients, self.live, self._merged_live
        size = previous = 0
        for i in range(self.size):
            quotient = quotients[i]
            quotients[size], merged[size] = quotient, live[i]
            size += quotient != previous
            previous = quotient
        self.work += 2 * self.size
        merged[size] = 0
        self.live = merged
        self._finish(size)

    def _finish(self, size: int) -> None:
        """Derive all else from `quotients` and `live`."""
        quotients, live, real = self.quotients, self.live, self.reals
        counts = self.counts = self._merged_counts
        total = 0
        for i in range(size):
            count = live[i] - live[i + 1]
            counts[i] = count
            real[i] = quotients[i]
            total += count * min(quotients[i], _TOO_MANY)
        exact = size
        while exact and quotients[exact - 1] >= _MAX_REAL:
            exact -= 1
            real[exact] = quotients[exact] % _SMALL_RADICES
        self.size, self.exact, self.total = size, exact, total
        self.work += 4 * size

    def whole_index(self, most: int, limit: int) -> int:
        """The first quotient that no radix may pass.

        It reaches `limit`, or with those below it exceeds `most` digits, or is the last, which no
        radix of a non-redundant base passes.
        """
        whole = 0
        for i in range(self.size - 1):
            whole += (self.live[i] - self.live[i + 1]) * min(self.quotients[i], _TOO_MANY)
            if whole > most or self.quotients[i] >= limit:
                return i
        return self.size - 1

    def count_digits(self, radix: int, most: int) -> bool:
        """Whether `radix` leaves at most `most` digits. If so, sets `digits` and `nonzero`."""
        digits = nonzero = 0
        for i in range(self.size - 1, -1, -1):
            digit = self._digit(i, radix)
            if digit:
                count = self.live[i] - self.live[i + 1]
                digits += count * min(digit, _TOO_MANY)
                nonzero += count
                if digits > most:
                    return False
        self.digits, self.nonzero = digits, nonzero
        return True

    def _digit(self, i: int, radix: int) -> int:
        self.work += 16
        return self.quotients[i] % radix

    def advance(self, radix: int) -> int:
        """Describe the product times `radix` in `next_level`, `next_need` and `first`."""
        self._next_product = self._product * radix
        self.next_level = bit_length(self._next_product) - 1
        self.next_need, self.first = 0, radix
        if self.need:
            self.next_need = (self.need - 1) // radix + 1
            self.first = self.need - (self.next_need - 1) * radix
        return 0

    def next_key(self) -> int:
        """The key of the product that `advance` described. The key of 1 is 1."""
        return self._next_product

    def forget_keys(self) -> int:
        """Start a sweep, and return the most nodes that it may hold: about 130 MB of them."""
        return 1_500_000

    def fraction(self, key: int) -> int:
        """The eight bits of a product that follow its leading one."""
        return ((key << (63 - bit_length(key))) >> 54) & 255

    def ratio(self, key: int, parent: int) -> int:
        """The radix that leads from one product to another."""
        return key // parent

    def live_at(self, level: int) -> int:
        """How many coefficients reach 2**level."""
        start, end = 0, self.distinct - 1
        while start < end:
            middle = start + end >> 1
            if self.length(middle) <= level:
                start = middle + 1
            else:
                end = middle
        return self.counts_from[start]

    def quotient(self, i: int) -> int:
        """The i-th quotient, whatever its size."""
        return self.quotients[i]

    def name_radix(self, radix: int) -> int:
        """A word that stands for `radix`: itself, or at least 2**62 if `radix` is."""
        return radix

    def radix(self, name: int) -> int:
        """The radix that has this name."""
        return name


def clamped(number: int) -> int:
    """`number`, or 2**62 if that is less."""
    small = small_magnitude(number)
    return _MAX_WORD if small < 0 else small
