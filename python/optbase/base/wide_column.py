# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""A `Column` for coefficients of any size, with almost no long division.

Small radices need a quotient a // P only modulo L, the least common multiple of them all. That is
L times the fractional part of a / (P * L), which takes one multiplication for each limb of a,
given the reciprocal of P * L. The leading bits of a and P then tell a quotient that fits a word.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import SMALL_RADICES, Column
from optbase.base.mixed_radix import multiset

if not cython.compiled:
    from optbase.base.column import clamped
    from optbase.base.lanes import bit_length, quotient_residue, truncate, words

_MAX_WORD = 1 << 62
_MODULUS = SMALL_RADICES


class WideColumn(Column):
    """Products get keys, and radices from 2**62 on get names, in the order of their arrival."""

    def read(self, coefficients: "list[int] | tuple[int, ...]", bound: int) -> bool:
        counts = multiset(coefficients)
        self._read_counts(counts)
        values = self._wide_values = [value for value, _ in counts]
        self.levels = values[-1].bit_length()
        self._limbs = (self.levels + 63) // 64
        self._unit = 1 << 64 * ((values[-1].bit_length() + 63) // 64 + 1)
        self._packed = b"".join([value.to_bytes(8 * self._limbs, "little") for value in values])
        self._wide_memory = [bytearray(8 * self._distinct) for _ in range(4)]
        self._lengths = words(self._wide_memory[0])
        self._sources = words(self._wide_memory[1])
        self._residues = words(self._wide_memory[2])
        self._twos = words(self._wide_memory[3])
        for i in range(self._distinct):
            self._twos[i] = _twos_in(values[i])
            self._lengths[i] = values[i].bit_length()
            self._values[i] = _leading_bits(values[i])
        self._wide_bound = bound
        self._division_ticks = 250 + self.levels + self.levels * self.levels // 1000
        return True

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
        size = 0
        for i in range(start, self._distinct):
            coarse = min(twos, self._twos[i]) >= fine
            residue = quotient_residue(self._packed, i, limbs, reciprocal, _MODULUS, coarse)
            if residue < 0:
                residue = self._divide(i) % SMALL_RADICES
            quotient, shift = _MAX_WORD, self._lengths[i] - length
            if shift <= 62:
                rough = self._values[i] * inverse * (_MAX_WORD >> 62 - shift)
                multiples = truncate((rough - residue) / _MODULUS + 0.5)
                quotient = min(residue + multiples * _MODULUS, _MAX_WORD)
            if (
                size
                and quotient == self.quotients[size - 1]
                and self._repeats(size - 1, i, residue)
            ):
                continue
            self.quotients[size], self.live[size] = quotient, self._from[i]
            self._sources[size], self._residues[size] = i, residue
            size += 1
        self._finish(size)
        for i in range(self.exact, size):
            self.reals[i] = self._residues[i]
        self.work += 4 * self._division_ticks + (self._distinct - start) * (30 + 4 * limbs)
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

    def live_at(self, level: int) -> int:
        start = self._start
        while self._lengths[start] <= level:
            start += 1
        return self._from[start]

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
