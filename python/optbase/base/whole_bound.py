# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""A lower bound on the rest of a base, from the coefficients that enter a sorter whole.

The sorter between the products P and P' has at least W // P inputs, where W is the sum of the
coefficients below P'. Raising a product to the next coefficient keeps W and cannot raise W // P,
so the cheapest path has coefficients for products. The bound is the cost itself where each
coefficient divides the next, and says little where many have the same length.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column
from optbase.base.price import Price

if not cython.compiled:
    from optbase.base.lanes import words
    from optbase.base.price import COMPARATORS, INPUTS, comparators_of

_MAX_WORD = 1 << 62
_MAX_DIGITS = 1 << 31


class WholeBound:
    """If `known`, `rests[live]` is the bound at a product that `live` coefficients reach.

    Each coefficient is cut to its 31 leading bits: down in a sum, and up in a divisor.
    """

    def __init__(self) -> None:
        self._memory = self._rest_memory = bytearray()

    def compute(self, column: Column, price: Price) -> int:
        """Fill `rests`, if the price depends on the inputs alone."""
        distinct, counts_from = column.distinct, column.counts_from
        self.known = price.measure in (INPUTS, COMPARATORS) and counts_from[0] < 1 << 24
        if not self.known:
            return 0
        if len(self._memory) < 24 * distinct:
            self._memory = bytearray(24 * distinct)
        if len(self._rest_memory) <= 8 * counts_from[0]:
            self._rest_memory = bytearray(8 * counts_from[0] + 8)
        rows = words(self._memory)
        rests = self.rests = words(self._rest_memory)
        below = length = 0
        for i in range(distinct):
            previous, length = length, column.length(i)
            head, below = column.head(i), below >> min(length - previous, 62)
            rows[3 * i], rows[3 * i + 1], rows[3 * i + 2] = length, head, below
            below += (counts_from[i] - counts_from[i + 1]) * (head >> 1)
        rests[0] = 0
        for i in range(distinct - 1, -1, -1):
            divisor, others = rows[3 * i + 1] + 1 >> 1, rows[3 * i + 2]
            rest = _MAX_WORD
            for last in range(i, distinct):  # The largest coefficient that enters whole.
                if last > i:
                    count = counts_from[last] - counts_from[last + 1]
                    shift = min(rows[3 * last] - rows[3 * i], 30)
                    others += min(count, 1 << 30 - shift) * (rows[3 * last + 1] >> 1) << shift
                inputs = min(counts_from[i] - counts_from[i + 1] + others // divisor, _MAX_DIGITS)
                sorter = inputs if price.measure == INPUTS else comparators_of(inputs)
                if sorter >= rest:
                    break
                if others >> 60:  # So that the sum cannot overflow.
                    rest = sorter
                    break
                rest = min(rest, sorter + rests[counts_from[last + 1]])
            rests[counts_from[i]] = rest
        return 0
