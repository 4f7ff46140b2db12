# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""Gomory's mixed-integer cuts, derived in integers from a rounded row of the inverse.

Any integer multipliers y give the identity  y.Ax - (yA).x = 0.  Measure each column and each row's
sum from one of its bounds, and it reads  sum(a * t) = b  over integers t >= 0. For m = 2**k,
with a' = a mod m and b' = b mod m > 0, it follows that

    sum(min(a' / b', (m - a') / (m - b')) * t) >= 1.

Coefficients are only ever rounded up from there, or dropped at the expense of the bound.

For a proof, let e be a' where the first quotient is the less, and else a' - m. Then sum(e * t) is
b' modulo m, so it is at least b' or at most b' - m, and the cut's negation refutes either.
"""

from __future__ import annotations

from optbase.lp.certificate import Certificate
from optbase.lp.simplex import Simplex
from optbase.memory import Arena

ONE = 1  # as wide as a word
BUDGET = 1 << 60
LARGEST = 1 << 14  # weight in a cut


class Gomory:
    def __init__(self, simplex: Simplex) -> None:
        self.simplex = simplex
        self.basis = self.simplex.basis
        self.certificate = Certificate(self.basis)
        self.arena = Arena()
        self.coefficient = self.arena.integers(self.basis.width)
        self.bound = self.modulus = self.rising = self.falling = self.divisor = 0

    def cut(self, column: int, longest: int) -> tuple[list[tuple[int, int]], int] | None:
        """(terms, lower bound) of a cut from a basic column, if one of that length is found."""
        basis = self.basis
        for position in range(basis.height):
            if basis.factor.head[basis.active[position]] == column:
                self.simplex.invert_row(basis.active[position], 1.0)
                self.modulus = self.certificate.combine(self.simplex.ray, 1.0, ONE << 48, False)
                basis.meter.ticks += 25 * basis.width + 10 * basis.height
                return self.shrink(longest) if self.derive() else None
        return None

    def near_lower(self, row: int) -> bool:
        """Whether the row's sum, which is minus its slack, is nearer to its lower bound."""
        basis, slack = self.basis, self.basis.width + row
        return 2.0 * basis.x[slack] >= basis.lower[slack] + basis.upper[slack]

    def rounded(self, value: int) -> int:
        rest = value & self.modulus - 1
        return min(-(-rest // self.rising), -((rest - self.modulus) // self.falling))

    def derive(self) -> bool:
        """Set coefficient.x >= bound."""
        basis, rows, certificate = self.basis, self.basis.rows, self.certificate
        target = 0
        for column in range(basis.width):
            if basis.x[column] > 0.5:
                target -= certificate.reduced[column]
        for position in range(basis.height):
            row = basis.active[position]
            side = rows.lower[row] if self.near_lower(row) else rows.upper[row]
            target -= certificate.multiplier[row] * side
        target &= self.modulus - 1
        if self.modulus < ONE << 28 or 100 * min(target, self.modulus - target) < self.modulus:
            return False
        # The cut is multiplied by `bound`; divisors that are rounded down keep it valid.
        self.bound = min(ONE << 30, self.modulus >> 18)
        self.rising, self.falling = target // self.bound, (self.modulus - target) // self.bound
        for column in range(basis.width):
            if basis.x[column] > 0.5:
                self.coefficient[column] = -self.rounded(-certificate.reduced[column])
                self.bound += self.coefficient[column]
            else:
                self.coefficient[column] = self.rounded(certificate.reduced[column])
        budget = BUDGET
        for position in range(basis.height):
            row = basis.active[position]
            if certificate.multiplier[row] == 0 or rows.lower[row] == rows.upper[row]:
                continue
            sign = 1 if self.near_lower(row) else -1
            factor = self.rounded(sign * certificate.multiplier[row])
            if factor > budget // rows.norm[row]:
                return False
            budget -= factor * rows.norm[row]
            self.bound += factor * (rows.lower[row] if sign > 0 else -rows.upper[row])
            for entry in range(rows.start[row], rows.start[row + 1]):
                self.coefficient[rows.column[entry]] += sign * factor * rows.coefficient[entry]
            basis.meter.ticks += rows.start[row + 1] - rows.start[row]
        return True

    def shrink(self, longest: int) -> tuple[list[tuple[int, int]], int] | None:
        """Saturate the cut and divide it, rounding each weight the way that loses less at x."""
        basis, bound = self.basis, self.bound
        largest = 0
        for column in range(basis.width):
            bound -= min(self.coefficient[column], 0)
            largest = max(largest, abs(self.coefficient[column]))
        if bound <= 0:
            return None
        saturated, divisor = bound, min(largest, bound) // LARGEST + 1
        self.divisor = divisor
        terms: list[tuple[int, int]] = []
        for column in range(basis.width):
            positive = self.coefficient[column] > 0
            weight = min(abs(self.coefficient[column]), saturated)
            rest = weight % divisor
            value = basis.x[column] if positive else 1.0 - basis.x[column]
            if rest <= divisor * (value + 0.05):
                bound -= rest
            else:
                weight += divisor
            if weight >= divisor:
                if len(terms) == longest:
                    return None
                terms.append((weight // divisor, 2 * column + positive))
        basis.meter.ticks += 50 * len(terms)
        return terms, -(-bound // divisor)

    def long_cut(self) -> tuple[list[tuple[int, int]], int]:
        """The last cut before it was shrunk."""
        terms, bound = [], self.bound
        for column in range(self.basis.width):
            coefficient = self.coefficient[column]
            if coefficient:
                terms.append((abs(coefficient), 2 * column + (coefficient > 0)))
                bound -= min(coefficient, 0)
        return terms, bound

    def excess(self, value: int) -> int:
        """The e of a coefficient a."""
        rest = value & self.modulus - 1
        return rest if self.rounded(value) * self.rising >= rest else rest - self.modulus

    def column_shares(self) -> list[tuple[int, int]]:
        """(t, factor) for each column: what `rising` times its weight in the cut has beyond e."""
        shares = []
        for column in range(self.basis.width):
            above = self.basis.x[column] > 0.5
            value = -self.certificate.reduced[column] if above else self.certificate.reduced[column]
            excess = self.excess(value)
            if excess:
                shares.append((2 * column + 1 - above, self.rising * self.rounded(value) - excess))
        return shares

    def row_shares(self) -> list[tuple[int, int, int]]:
        """(side, weight in the cut, e) for the t of each row. That of an equality has no weight."""
        rows, certificate, shares = self.basis.rows, self.certificate, []
        for use in range(certificate.uses):
            row = certificate.used[use]
            side = 2 * row + (not self.near_lower(row))
            value = -certificate.multiplier[row] if side & 1 else certificate.multiplier[row]
            weight = 0 if rows.is_equality(row) else self.rounded(value)
            shares.append((side, weight, self.excess(value)))
        return shares
