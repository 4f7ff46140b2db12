# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""The quotients of a multiset by one product: all the arithmetic of the kernel.

The kernel itself handles only machine words. It knows a product by a key and a radix by a name,
which are the numbers themselves unless a coefficient or the bound needs a `WideColumn`.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.mixed_radix import multiset

if not cython.compiled:
    from optbase.base.lanes import bit_length, reals, small_magnitude, truncate, words

_MAX_WORD = 1 << 62
_MAX_REAL = 1 << 49
_TOO_MANY = (1 << 31) + 1  # More digits than any sorter may have; sums of these cannot overflow.
SMALL_RADICES = _SMALL_RADICES = 144403552893600  # The least common multiple of 2 to 36.


class Column:
    """A multiset of words. After `load`, for each i below `size`:

    quotients[i]  the distinct quotients that are not zero, rising; at most 2**62
    counts[i]     how many coefficients have that quotient
    live[i]       how many have that one or a larger one
    reals[i]      the quotient as a double, for `scan`. From i = `exact` on that would round, so
                  it is a smaller number with the same remainders by 2 to 36

    `work` counts ticks, of about one processor cycle each.
    """

    def __init__(self) -> None:
        self.work = self._start = 0
        self._reserve(64)

    def _reserve(self, capacity: int) -> int:
        self._capacity = capacity
        size = 8 * (capacity + 1)
        self._memory = [bytearray(size) for _ in range(6)]
        self._values = words(self._memory[0])
        self._from = words(self._memory[1])
        self.quotients = words(self._memory[2])
        self.live = words(self._memory[3])
        self.reals = reals(self._memory[4])
        self.counts = reals(self._memory[5])
        return 0

    def read(self, coefficients: "list[int] | tuple[int, ...]", bound: int) -> bool:
        """Take a new multiset. False if its numbers need a `WideColumn`."""
        self._bound = small_magnitude(bound)
        if self._bound < 0:
            return False
        if not self._read_sorted(coefficients):
            counts = multiset(coefficients)
            if small_magnitude(counts[-1][0]) < 0:
                return False
            self._read_counts(counts)
        self.levels = bit_length(self._values[self._distinct - 1])
        return True

    def _read_sorted(self, coefficients: "list[int] | tuple[int, ...]") -> bool:
        """The quick way in, for words whose magnitudes never fall."""
        left = len(coefficients)
        distinct = previous = 0
        if left > self._capacity:
            self._reserve(left)
        for coefficient in coefficients:
            value = small_magnitude(coefficient)
            if value < previous:
                return False
            if value > previous:
                self._values[distinct] = previous = value
                self._from[distinct] = left
                distinct += 1
            left -= 1
        self._distinct = distinct
        self._from[distinct] = 0
        return distinct > 0

    def _read_counts(self, counts: "list[tuple[int, int]]") -> int:
        self._distinct = len(counts)
        if self._distinct > self._capacity:
            self._reserve(self._distinct)
        self._from[self._distinct] = 0
        for i in range(self._distinct - 1, -1, -1):
            self._values[i] = clamped(counts[i][0])
            self._from[i] = self._from[i + 1] + counts[i][1]
        return 0

    def load(self, key: int) -> int:
        """Divide by the product `key`, which is at most the largest coefficient."""
        values, start = self._values, self._start
        while start and values[start - 1] >= key:
            start -= 1
        while values[start] < key:
            start += 1
        self._start, self._product = start, key
        self.need = (self._bound + key - 1) // key
        quotients, live, above = self.quotients, self.live, self._from
        small = values[self._distinct - 1] < _MAX_REAL
        inverse = 1.0 / key
        size = previous = 0
        for i in range(start, self._distinct):
            quotient = truncate((values[i] + 0.5) * inverse) if small else values[i] // key
            # Written in any case and kept only if new: a branch here would be unpredictable.
            quotients[size] = quotient
            live[size] = above[i]
            size += quotient != previous
            previous = quotient
        self.work += 150 + (self._distinct - start) * (4 if small else 10)
        self._finish(size)
        return 0

    def _finish(self, size: int) -> None:
        quotients, live, real, counts = self.quotients, self.live, self.reals, self.counts
        live[size] = total = 0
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

    def whole_index(self, most: int) -> int:
        """The first quotient that no radix may pass: with those below, it exceeds `most` digits.

        If there is none, the last quotient, which no radix of a non-redundant base passes.
        """
        whole = 0
        for i in range(self.size - 1):
            whole += (self.live[i] - self.live[i + 1]) * min(self.quotients[i], _TOO_MANY)
            if whole > most:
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
        self._start = 0
        return 1_500_000

    def fraction(self, key: int) -> int:
        """The eight bits of a product that follow its leading one."""
        return ((key << (63 - bit_length(key))) >> 54) & 255

    def ratio(self, key: int, parent: int) -> int:
        """The radix that leads from one product to another."""
        return key // parent

    def live_at(self, level: int) -> int:
        """How many coefficients reach 2**level, which no product loaded in this sweep does."""
        start = self._start
        while not self._values[start] >> level:
            start += 1
        return self._from[start]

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
