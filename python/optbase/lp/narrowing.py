"""Stands in for a sum of any width with one that a double can hold.

Weights that are nearly multiples of one number, w = m * a + r with the r together far below m,
order all sums first by a and then by r. Any smaller m that still exceeds the r orders them alike,
so closing that gap loses nothing, and lets the simplex method see the r. Weights that are still
too wide lose their low bits, and the bounds on their sum give way by as much.
"""

from __future__ import annotations

from optbase.tuning import NARROWING_GAP_BITS, NARROWING_MULTIPLE_BITS, PLAIN_SUM_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

SUM_BITS = 52  # of the magnitudes of a narrow sum


def approximate_divisor(weights: Sequence[int]) -> int:
    """A number of which each weight is nearly a small multiple, or 0. By continued fractions."""
    largest, multiple = max(map(abs, weights)), 1
    tolerance = largest >> NARROWING_MULTIPLE_BITS
    for weight in weights:
        before, error, last, factor = largest, weight * multiple % largest, 0, 1
        while tolerance < error < largest - tolerance:
            quotient, rest = divmod(before, error)
            before, error, last, factor = error, rest, factor, last + quotient * factor
        multiple *= factor
        if multiple >> NARROWING_MULTIPLE_BITS:
            return 0
    return (largest + multiple // 2) // multiple


class Narrowing:
    """`weights` replace the given ones, and keep their signs or become 0.

    Unless it is `lossy`, the two sums put all assignments in the same order. If it `only_divides`,
    it closes no gap, and so follows by weakening and one division.
    """

    def __init__(
        self, weights: Sequence[int], bits: int = SUM_BITS, only_divides: bool = False
    ) -> None:
        self.weights = weights
        self.least = sum([weight for weight in weights if weight < 0])
        self.most = sum(weights) - self.least
        self.lossy = False
        self.low: Narrowing | None = None  # of the r
        self.divisor = self.narrow_divisor = 1
        self.dropped_least = 0  # sum of the low bits that were dropped
        width = (self.most - self.least).bit_length()
        may_close = width > min(bits, PLAIN_SUM_BITS) and not only_divides
        if not (may_close and self.close_gap(bits)) and width > bits:
            self.lossy, self.divisor = True, 1 << width - bits
            shift = width - bits
            self.weights = [w >> shift if w > 0 else -(-w >> shift) for w in weights]
            self.dropped_least = -sum([-w % self.divisor for w in weights if w < 0])
        self.narrow_least = sum([weight for weight in self.weights if weight < 0])
        self.narrow_most = sum(self.weights) - self.narrow_least

    def close_gap(self, bits: int) -> bool:
        divisor = approximate_divisor(self.weights)
        if not divisor:
            return False
        multiples = [(weight + divisor // 2) // divisor for weight in self.weights]
        rests = [w - divisor * a for w, a in zip(self.weights, multiples, strict=True)]
        bits -= (sum(map(abs, multiples)) + 1).bit_length() + NARROWING_GAP_BITS
        if bits < NARROWING_GAP_BITS or sum(map(abs, rests)) + 1 > divisor >> NARROWING_GAP_BITS:
            return False
        self.low = low = Narrowing(rests, bits)
        self.lossy, self.divisor = low.lossy, divisor
        self.narrow_divisor = narrow = low.narrow_most - low.narrow_least + 1 << NARROWING_GAP_BITS
        self.weights = [narrow * a + r for a, r in zip(multiples, low.weights, strict=True)]
        return True

    def at_most(self, bound: int) -> int:
        """A bound on the narrow sum wherever the given sum is at most `bound`."""
        if not self.least <= bound < self.most:
            return self.narrow_least - 1 if bound < self.least else self.narrow_most
        if self.low is None:
            return min(self.narrow_most, (bound - self.dropped_least) // self.divisor)
        multiple, rest = divmod(bound - self.low.least, self.divisor)
        narrow = self.narrow_divisor * multiple + self.low.at_most(rest + self.low.least)
        return min(self.narrow_most, narrow)

    def at_least(self, bound: int) -> int:
        """A bound on the narrow sum wherever the given sum is at least `bound`."""
        return self.narrow_least + self.narrow_most - self.at_most(self.least + self.most - bound)

    def widen(self, bound: int) -> int:
        """A lower bound on the given sum wherever the narrow sum is at least `bound`."""
        if self.low is None:
            return min(self.most + 1, bound * self.divisor + self.dropped_least)
        multiple, rest = divmod(bound - self.low.narrow_least, self.narrow_divisor)
        return self.divisor * multiple + self.low.widen(rest + self.low.narrow_least)
