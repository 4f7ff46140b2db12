# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: auto_pickle=False, binding=False
"""The cost `clauses`: an estimate of the fewest clauses that each sorter takes.

The terms follow the networks: sorting n literals takes about n log² n clauses and merging them
n log n, less where only the low outputs are read. The factors are a least-squares fit to emitted
counts. What sorters share cannot be seen from one sorter, so it enters as an average.
"""

from optbase.base.price import Price
from optbase.problem.pacing import paced, paced_sorted
from optbase.tuning import (
    LAST_MERGE_SAVING,
    LEAST_DIGIT_SHARE,
    PRICE_OF_A_CLASS,
    PRICE_OF_MERGING,
    PRICE_OF_MIXING,
    PRICE_OF_SORTING,
    PRICE_OF_THE_TOP,
    SORTER_WINDOW,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_MOST = 2.0**31


def _whole(x: float) -> int:
    return int(x)


def _log2(x: float) -> float:
    """The logarithm, straight between powers of two, and 0 below 1. The same on every machine."""
    whole = 0.0
    while x >= 16:
        x, whole = x * 0.0625, whole + 4
    if x >= 4:
        x, whole = x * 0.25, whole + 2
    return whole + (0.5 * x if x >= 2 else x - 1 if x >= 1 else 0.0)


class Clauses(Price):
    """The clauses that tell whether a subset of the positive `coefficients` reaches `bound`.

    If `adjustable`, it is any bound up to that one. `units` is the most literals that can be true
    at once, if that is known. For one multiset, prices with equal `key` are equal.
    """

    def __init__(
        self,
        coefficients: "Iterable[int]",
        bound: int,
        adjustable: bool = False,
        units: "int | None" = None,
    ) -> None:
        counts: dict[int, int] = {}
        for coefficient in paced(list(coefficients)):
            counts[coefficient] = counts.get(coefficient, 0) + 1
        values = paced_sorted(list(counts))
        size, total = sum(counts.values()), sum([value * counts[value] for value in paced(values)])
        if not 0 < bound <= total:
            raise ValueError("the bound must be between 1 and the sum of the coefficients")
        # Counting the false literals instead gives the same network, upside down.
        Price.__init__(self, bound if adjustable else min(bound, total - bound + 1), True)
        self.key = (self.bound, adjustable, units)
        self._adjustable = adjustable
        self._units = units or size
        self._scale = self._units / size
        self._distinct = len(counts)
        self._least_need = min((self.bound - 1) // values[-1] + 1, size)
        self._shared = 0.0
        if units is None:
            for value in paced(values):
                count = counts[value]
                depth = _log2(min(count, 2 * ((self.bound - 1) // value + 1)))
                self._shared += depth * depth * count / size
        self._once = PRICE_OF_A_CLASS * self._shared * size

    def step(self, digits: int, nonzero: int, carry: int, radix: int, first: int, need: int) -> int:
        carries = carry + min(radix - 1, digits + carry) if self._adjustable else carry
        size = self._sorter(digits, nonzero, carries, radix, need)
        return max(_whole(size), self.least(digits, carry, need))

    def stop(self, digits: int, nonzero: int, carry: int, need: int) -> int:
        size = self._sorter(digits, nonzero, carry, 1 if self._adjustable else 0, need)
        return max(_whole(size), self.least(digits, carry, need)) + _whole(self._once)

    def least(self, digits: int, carry: int, need: int) -> int:
        return digits + carry + _whole(digits * self._rate(digits, need))

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        # Half of the digits or more lie in sorters that have half of an even share or more.
        share = 0.5 * live * self._rate(0.5 * live / max(sorters, 1), self._least_need)
        return live + carry + max(0, _whole(share) - sorters) + _whole(self._once)

    def most_digits(self, room: int, carry: int, need: int) -> int:
        if room < carry:
            return -1
        digits = spend = min(room - carry + 1.0, 64 * _MOST * _MOST)
        for _ in range(4):  # Each second round ends above the answer, and closer to it.
            digits = spend / (1 + self._rate(digits, need))
        return _whole(min(digits + 1, _MOST))

    def _rate(self, digits: float, need: float) -> float:
        """The least that each of `digits` costs, beyond one clause."""
        depth = _log2(min(digits * self._scale, SORTER_WINDOW * need))
        return (
            LEAST_DIGIT_SHARE
            * PRICE_OF_SORTING
            * self._scale
            * max(0.0, depth * depth - self._shared)
        )

    def _sorter(
        self, digits: float, nonzero: float, carry: float, radix: float, need: float
    ) -> float:
        """The estimate for a sorter with every `radix`-th output read, or one if that is 0."""
        if nonzero < 1:
            return 0.0
        mean, size = digits / nonzero, 0.0
        if nonzero > self._units:  # A group of exclusive literals gives its largest digit.
            mean += (mean - 1) * (1 - self._units / nonzero)
            size, nonzero, digits = nonzero, self._units, self._units * mean
        depth = _log2(min(nonzero, SORTER_WINDOW * need / mean))
        kinds = _log2(min(self._distinct, nonzero, 2 * mean - 1))
        sort = PRICE_OF_SORTING * nonzero * max(0.0, depth * depth - self._shared)
        sort += PRICE_OF_MIXING * digits * kinds * depth
        height = _log2(min(digits, SORTER_WINDOW * need))
        digits, carry = min(digits, need), min(carry, need)
        if radix:
            unread = 0.0 if carry else min(height, _log2(radix))
            size += PRICE_OF_MERGING * (digits + carry) * _log2(1 + min(digits, carry) / radix)
        else:
            unread = max(0.0, height - _log2(carry + 1))
            size += PRICE_OF_THE_TOP * min(digits, carry)
        return size + sort * (1 - LAST_MERGE_SAVING * unread / max(height, 1.0))
