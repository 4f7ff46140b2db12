# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""The large radices that leave few digits, found without walking them all.

If radix r leaves the digits d and e of the quotients a and b, then r divides both a - d and b - e.
So the candidates are either the numbers (a - d) / k for small cofactors k, or the divisors of
gcd(a - d, b - e). Cofactors take about sqrt(a) steps; gcds take one for each pair of digits.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column

if not cython.compiled:
    from optbase.base.lanes import bit_length, check_signals, small_magnitude

_MAX_WORD = 1 << 62
_SMALL_RADIX = 33  # The walk is cheap up to here, even when a quotient is too wide for a double.


class LargeRadices:
    """The radices above `low` for the loaded column: `plan` chooses `low`, `find` lists them.

    `complete` says whether the list has every radix that leaves at most `most` digits.
    """

    def reset(self, column: Column) -> int:
        """Start a search. What an earlier one has factored must not change its steps."""
        self._column = column
        self._divisors: dict[int, list[int]] = {}
        return 0

    def plan(self, limit: int, most: int, effort: int) -> int:
        """The radix up to which to walk, so that walk and `find` take about `effort` ticks."""
        column = self._column
        column.merge()
        self._limit, self._most, self._effort = limit, most, effort
        self._digits, self._cofactors, self.complete = -1, False, True
        pivot = 0
        while pivot < column.size - 1 and column.quotients[pivot] <= most:
            pivot += 1
        self._pivot = pivot
        quotient = column.quotients[pivot]
        radix_ticks = 4 if column.exact >= min(column.size, 2) else 400 if self._wide() else 40
        by_walk = min(limit, _MAX_WORD >> 12) * radix_ticks
        low = max(12 * most, _MAX_WORD >> (60 - bit_length(quotient) // 2))  # 4 square roots.
        by_cofactors = by_gcds = _MAX_WORD
        if quotient < _MAX_WORD:
            by_cofactors = low * radix_ticks + quotient // low * 16
            # Each doubling of the radix brings about 0.7 * `most` candidates.
            by_cofactors += 30 * most * max(0, bit_length(limit) - bit_length(low))
        gcd_ticks = 20 * column.levels + 1000 if self._wide() else 6 * bit_length(quotient)
        if quotient > most and most < 1 << 20:
            by_gcds = self._pairs(most) * gcd_ticks + most * radix_ticks
        if by_walk <= min(by_cofactors, by_gcds, effort):
            self._low = limit
        elif by_cofactors <= min(by_gcds, effort):
            self._low, self._cofactors = low, True
        elif by_gcds <= effort:
            self._low, self._digits = max(most, _SMALL_RADIX, by_gcds // (8 * radix_ticks)), most
        else:
            self._low, self.complete = max(_SMALL_RADIX, effort // (8 * radix_ticks)), False
            while self._digits < most and 2 * self._pairs(self._digits + 1) * gcd_ticks <= effort:
                self._digits += 1 + self._digits // 8 if self._digits > 0 else 1
        self._gcd_ticks = gcd_ticks
        if self._low >= limit:
            self._low, self.complete = limit, True
        return self._low

    def _wide(self) -> bool:
        return self._column.quotients[min(self._pivot + 1, self._column.size - 1)] >= _MAX_WORD

    def _count(self, i: int) -> int:
        return self._column.live[i] - self._column.live[i + 1]

    def _pairs(self, most: int) -> int:
        """About how many gcds cover `most` digits. A lone quotient needs factoring instead."""
        firsts = most // self._count(self._pivot) + 1
        if self._pivot + 1 == self._column.size:
            return 64 * firsts
        return firsts * (most // self._count(self._pivot + 1) + 2) // 2

    def find(self) -> "list[int]":
        """The names of the radices above the planned walk that leave few enough digits."""
        self._found: list[int] = []
        self._deadline = self._column.work + 2 * self._effort
        if self._cofactors:
            self._by_cofactors()
        else:
            self._by_gcds()
        return self._found

    def _by_cofactors(self) -> int:
        column = self._column
        quotient = column.quotients[self._pivot]
        largest_digit = self._most // self._count(self._pivot)
        fewest = max(1, (quotient - largest_digit) // self._limit)
        for cofactor in range(quotient // (self._low + 1), fewest - 1, -1):
            radix = quotient // cofactor
            while quotient - cofactor * radix <= largest_digit and radix > self._low:
                if radix <= self._limit and column.count_digits(radix, self._most):
                    self._found.append(radix)
                radix -= 1
            column.work += 16
            if not cofactor & 0xFFFF:
                check_signals()
        return 0

    def _by_gcds(self) -> int:
        column, pivot = self._column, self._pivot
        other = min(pivot + 1, column.size - 1)
        wide = self._wide()
        if wide:
            from math import gcd
        for digit in range(self._digits // self._count(pivot) + 1 if self._digits >= 0 else 0):
            check_signals()
            if column.work > self._deadline:
                self.complete = False
                break
            if other == pivot:
                self._try_divisors(column.quotient(pivot) - digit)
                continue
            seconds = (self._digits - digit * self._count(pivot)) // self._count(other) + 1
            column.work += seconds * self._gcd_ticks
            for second in range(seconds):
                if wide:
                    self._try_divisors(
                        gcd(column.quotient(pivot) - digit, column.quotient(other) - second)
                    )
                    continue
                common, rest = column.quotients[other] - second, column.quotients[pivot] - digit
                while rest > self._low:
                    common, rest = rest, common % rest
                if rest == 0:
                    self._try_divisors(common)
        return 0

    def _try_divisors(self, number: int) -> int:
        small = small_magnitude(number)
        if 0 <= small <= self._low:
            return 0
        if 0 <= small < 1 << 30 or (0 <= small // self._low < 1 << 12 and small > 0):
            cofactor = 1
            while cofactor * cofactor <= small and cofactor * self._low < small:
                if small % cofactor == 0:
                    self._try(small // cofactor)
                    if cofactor * cofactor < small:
                        self._try(cofactor)
                cofactor += 1
            self._column.work += 12 * cofactor
            return 0
        from optbase.base.primes import divisors

        if number not in self._divisors:
            found, whole, steps = divisors(number, (self._deadline - self._column.work) // 32)
            self._column.work += 32 * steps
            if whole:
                self._divisors[number] = found
            self.complete = self.complete and whole
        else:
            found = self._divisors[number]
        for divisor in found:
            self._column.work += 100
            self._try(self._column.name_radix(divisor))
        return 0

    def _try(self, radix: int) -> int:
        allowed = self._low < radix and min(radix, _MAX_WORD) <= self._limit
        if allowed and self._column.count_digits(radix, self._most):
            self._found.append(radix)
        return 0
