# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
# cython: boundscheck=False
"""A `Column` for coefficients of any size, with almost no long division.

Small radices need a quotient a // P only modulo L, the least common multiple of them all. That is
L times the fractional part of a / (P * L), which takes one multiplication for each limb of a,
given the reciprocal of P * L. The leading bits of a and P then tell a quotient that fits a word.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import SMALL_RADICES, Column
from optbase.base.mixed_radix import magnitudes
from optbase.problem import poll

if not cython.compiled:
    from optbase.base.column import clamped
    from optbase.base.lanes import bit_length, quotient_residue, truncate, words

_MAX_WORD = 1 << 62
_MODULUS = SMALL_RADICES


class WideColumn(Column):
    """Products get keys, and radices from 2**62 on get names, in the order of their arrival."""

    def read(self, coefficients: "list[int] | tuple[int, ...]", bound: int) -> bool:
        self.narrow = False
        if not self._read_sorted(coefficients):
            self._read_sorted(magnitudes(coefficients))
        values: list[int] = self._wide_values
        self.levels = values[-1].bit_length()
        self._limbs = (self.levels + 63) // 64
        self._unit = 1 << 64 * ((values[-1].bit_length() + 63) // 64 + 1)
        width, to_bytes = 8 * self._limbs, int.to_bytes
        self._packed = b"".join([to_bytes(value, width, "little") for value in values])
        self._wide_memory = [bytearray(8 * self.distinct) for _ in range(4)]
        self._lengths = words(self._wide_memory[0])
        self._sources = words(self._wide_memory[1])
        self._residues = words(self._wide_memory[2])
        self._twos = words(self._wide_memory[3])
        for i in range(self.distinct):
            self._measure(i)
        self._wide_bound = bound
        self._division_ticks = 250 + self.levels + self.levels * self.levels // 1000
        return True

    def _read_sorted(self, coefficients: "list[int] | tuple[int, ...]") -> bool:
        left, previous = len(coefficients), 0
        if left > self._capacity:
            self._reserve(left)
        values: list[int] = []
        self._wide_values = values
        for value in coefficients:
            if type(value) is not int:
                return False
            if value != previous:
                if value < previous:
                    return False
                self.counts_from[len(values)] = left
                values.append(value)
                previous = value
            left -= 1
        self.distinct = len(values)
        self.counts_from[self.distinct] = 0
        return self.distinct > 0

    def _measure(self, i: int) -> int:
        """Note the length, the factors of two and the 62 leading bits of the i-th coefficient."""
        packed, start = self._packed, 8 * self._limbs * i
        low, high = start, start + 8 * self._limbs - 1
        while not packed[low]:
            low += 1
        while not packed[high]:
            high -= 1
        self._twos[i] = 8 * (low - start) + bit_length(packed[low] & -packed[low]) - 1
        self._lengths[i] = 8 * (high - start) + bit_length(packed[high])
        bits, shift = 0, 62 - bit_length(packed[high])
        while high >= low and shift > -8:
            byte = packed[high]
            bits |= byte << shift if shift >= 0 else byte >> -shift
            high, shift = high - 1, shift - 8
        self.values[i] = bits
        return 0

    def length(self, i: int) -> int:
        return self._lengths[i]

    def head(self, i: int) -> int:
        return self.values[i] >> 31 << 1 | (self._lengths[i] - self._twos[i] > 31)

    def count_bits(self, sums: "memoryview[int]") -> int:
        packed = self._packed
        for i in range(self.distinct):
            if i & 0xFF == 0xFF:
                poll()
            count, start = self.counts_from[i] - self.counts_from[i + 1], 8 * self._limbs * i
            for level in range(self._twos[i], self._lengths[i]):
                byte = packed[start + (level >> 3)]
                sums[level] += count * (byte >> (level & 7) & 1)
        return 0

    def forget_keys(self) -> int:
        self._products = [0, 1]
        self._keys: dict[int, int] = {}
        self._radices: list[int] = []
        self._start = 0
        return 130_000_000 // (350 + self.levels // 7)

    def load(self, key: int) -> int:
        values, start = self._wide_values, self._start
        product = self._wide_product = self._products[key]
        while start and values[start - 1] >= product:
            start -= 1
        while values[start] < product:
            start += 1
        self._start = start
        self._wide_need = -(-self._wide_bound // product)
        self.need = clamped(self._wide_need)
        self._wide_quotients: dict[int, int] = {}
        limbs = self._limbs
        reciprocal = (self._unit // (product * SMALL_RADICES)).to_bytes(8 * limbs + 8, "little")
        length, inverse = product.bit_length(), 1.0 / _leading_bits(product)
        # a / P is off by at most (limbs + 1) / 2**16; often its denominator rules that out.
        twos, fine = _twos_in(product), length + bit_length(limbs + 1) - 16
        size, self.live = 0, self._merged_live
        for i in range(start, self.distinct):
            coarse = min(twos, self._twos[i]) >= fine
            residue = quotient_residue(self._packed, i, limbs, reciprocal, _MODULUS, coarse)
            if residue < 0:
                residue = self._divide(i) % SMALL_RADICES
            quotient, shift = _MAX_WORD, self._lengths[i] - length
            if shift <= 62:
                rough = self.values[i] * inverse * (_MAX_WORD >> 62 - shift)
                multiples = truncate((rough - residue) / _MODULUS + 0.5)
                quotient = min(residue + multiples * _MODULUS, _MAX_WORD)
            if (
                size
                and quotient == self.quotients[size - 1]
                and self._repeats(size - 1, i, residue)
            ):
                continue
            self.quotients[size], self.live[size] = quotient, self.counts_from[i]
            self._sources[size], self._residues[size] = i, residue
            size += 1
        self.live[size] = 0
        self._finish(size)
        for i in range(self.exact, size):
            self.reals[i] = self._residues[i]
        self.work += 4 * self._division_ticks + (self.distinct - start) * (30 + 4 * limbs)
        return 0

    def _repeats(self, entry: int, i: int, residue: int) -> bool:
        """Whether coefficient i has the quotient of `entry`, given that they agree as words."""
        if self.quotients[entry] < _MAX_WORD:
            return True
        return residue == self._residues[entry] and self._divide(i) == self.quotient(entry)

    def _divide(self, i: int) -> int:
        if i not in self._wide_quotients:
            self.work += self._division_ticks
            self._wide_quotients[i] = self._wide_values[i] // self._wide_product
        return self._wide_quotients[i]

    def quotient(self, i: int) -> int:
        return self._divide(self._sources[i])

    def _digit(self, i: int, radix: int) -> int:
        if self.quotients[i] < _MAX_WORD:
            return Column._digit(self, i, radix)
        self.work += 250 + self.levels // 2
        if i & 0xFF == 0xFF:  # One node may try hundreds of radices on every coefficient.
            poll()
        return clamped(self.quotient(i) % self.radix(radix))

    def advance(self, radix: int) -> int:
        factor = self.radix(radix)
        self._next_wide_product = self._wide_product * factor
        self.next_level = self._next_wide_product.bit_length() - 1
        self.next_need, self.first = 0, min(radix, _MAX_WORD)
        self.work += 250 + self.levels // 4
        if self.need:
            below, offset = divmod(self._wide_need - 1, factor)
            self.next_need, self.first = clamped(below + 1), clamped(offset + 1)
            self.work += 500 + self.levels // 2
        return 0

    def next_key(self) -> int:
        key = self._keys.setdefault(self._next_wide_product, len(self._products))
        if key == len(self._products):
            self._products.append(self._next_wide_product)
        self.work += 400 + self.levels // 4
        return key

    def fraction(self, key: int) -> int:
        self.work += 400
        return _leading_bits(self._products[key]) >> 53 & 255

    def ratio(self, key: int, parent: int) -> int:
        return self._products[key] // self._products[parent]

    def name_radix(self, radix: int) -> int:
        if radix < _MAX_WORD:
            return radix
        self._radices.append(radix)
        return _MAX_WORD + len(self._radices) - 1

    def radix(self, name: int) -> int:
        return name if name < _MAX_WORD else self._radices[name - _MAX_WORD]


def _twos_in(number: int) -> int:
    return (number & -number).bit_length() - 1


def _leading_bits(number: int) -> int:
    """The first 62 bits of `number`, padded with zeros."""
    return number << 62 >> number.bit_length()
