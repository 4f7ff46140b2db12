# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""The expansion of one node: stopping there, and each radix that could still beat the best base."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column
from optbase.base.divisors import LargeRadices
from optbase.base.frontier import Frontier
from optbase.base.interval_bound import IntervalBound
from optbase.base.price import Price
from optbase.base.whole_bound import WholeBound
from optbase.problem import poll

if not cython.compiled:
    from optbase.base.lanes import check_signals, reals, truncate
    from optbase.base.price import INPUTS
    from optbase.base.vectors import scan

_MAX_WORD = 1 << 62
_MAX_DIGITS = 1 << 31
_SMALL_PRIMES = 0x28208A20A08A28AC  # Bit p is set for each prime p below 63.
_SMALL_RADIX = 33


class Expander:
    """Fills `frontier`, and keeps the best base that it meets.

    cost      what a base must be cheaper than
    best      the node at which the best base of this sweep stops, or 0
    limit     the largest radix to try
    effort    the ticks that a node may spend on radices beyond the small ones
    deadline  the ticks after which it spends none on them
    complete  cleared when a radix is left out for either reason
    """

    def __init__(self) -> None:
        self.frontier = Frontier()
        self.intervals = IntervalBound()
        self.whole = WholeBound()
        self._large = LargeRadices()
        self._lane_memory = bytearray(8 * 17)
        self._lanes = reals(self._lane_memory)

    def reset(
        self, column: Column, price: Price, max_radix: "int | None", primes_only: bool
    ) -> int:
        """Start a search."""
        self._column, self._price = column, price
        self._max_radix, self._primes_only = max_radix, primes_only
        self._large.reset(column)
        self.intervals.reset(column, price)
        self.whole.known, self.cost = False, _MAX_WORD
        self.effort = 0
        return 0

    def restart(self, limit: int, deadline: int) -> int:
        """Start a sweep, with the root alone in the frontier."""
        self.most_nodes = self._column.forget_keys()
        self.frontier.clear(self._column.levels)
        self.frontier.offer(1, 0, 0, 0, 0, 0)
        self.limit, self.deadline, self.complete = limit, deadline, True
        self.expanded = self.best = 0
        self._next_check = self._column.work  # The kernel may have set that back.
        return 0

    def expand(self, node: int, level: int) -> int:
        """Try stopping at `node`, and every radix after it."""
        column, frontier, price = self._column, self.frontier, self._price
        self.expanded += 1
        if column.work > self._next_check:
            self._next_check = column.work + (1 << 22)
            poll()
        key, cost, carry = frontier.keys[node], frontier.costs[node], frontier.carries[node]
        limit, above = self.limit, 0
        if self.intervals.depth:
            limit = min(limit, self.intervals.largest_radix(key, carry, self.cost - 1 - cost))
            above = max(0, self.intervals.above)
            if limit < 2 and not self.intervals.may_stop(key, carry, self.cost - 1 - cost):
                return 0
        column.load(key)
        if column.total <= _MAX_DIGITS:
            total = cost + price.stop(column.total, column.live[0], carry, column.need)
            if total < self.cost:
                self.cost, self.best = total, node
        if limit < 2:
            return 0
        most = price.most_digits(self.cost - 1 - cost - above, carry, column.need)
        last = column.whole_index(most, limit)
        limit = min(column.quotients[last], limit)
        if limit < 2:
            return 0
        # Whichever radix comes next, the quotients from `last` on stay live.
        rest = price.rest(column.live[last], 0, column.levels - level - 1, min(column.need, 1))
        if rest > above:
            most = price.most_digits(self.cost - 1 - cost - rest, carry, column.need)
        if most >= 0:
            self._node, self._cost, self._carry = node, cost, carry
            self._try_radices(limit, most)
        return 0

    def _try_radices(self, limit: int, most: int) -> int:
        """Take each radix up to `limit` that leaves at most `most` digits in the loaded column."""
        column, lanes, nonzero = self._column, self._lanes, self._price.counts_nonzero
        walk = limit if limit <= 8 * _SMALL_RADIX else self._large.plan(limit, most, self.effort)
        self._index = 0
        self._by_two = self._by_three = _MAX_WORD
        # Digits average half the radix, so about this many over the radix exceed `most`.
        reach = (9 * most >> 2) * column.size // column.live[0]
        radix = 2
        while radix <= walk:
            size, end = column.size, min(walk, radix + 0xFFFF)
            if column.exact < size:  # Past the small radices, `scan` can only filter.
                if radix <= _SMALL_RADIX:
                    end = min(end, _SMALL_RADIX)
                else:
                    size = column.exact
            radix = scan(
                column.simd,
                column.reals,
                column.counts,
                size,
                radix,
                end,
                most,
                reach,
                nonzero,
                lanes,
            )
            column.work += 40 + 3 * truncate(lanes[16])
            if radix <= end:
                for lane in range(min(8, walk - radix + 1)):
                    digits = truncate(min(lanes[lane], _MAX_WORD))
                    if digits > most:
                        continue
                    if size == column.size:
                        self._step(radix + lane, digits, truncate(lanes[8 + lane]))
                    elif column.count_digits(radix + lane, most):
                        self._step(radix + lane, column.digits, column.nonzero)
                radix += 8
            if radix > 8 * _SMALL_RADIX:
                check_signals()
                if column.work > self.deadline:
                    self.complete = False
                    return 0
        if walk < limit:
            for radix in sorted(self._large.find()):
                if self._max_radix is None or column.radix(radix) <= self._max_radix:
                    column.count_digits(radix, most)
                    self._step(radix, column.digits, column.nonzero)
            self.complete = self.complete and self._large.complete
        return 0

    def _step(self, radix: int, digits: int, nonzero: int) -> int:
        """Queue the child by `radix`, if it can beat the best base. Radices must rise."""
        column, frontier, price = self._column, self.frontier, self._price
        if radix < 63:
            if (self._primes_only or price.primes_suffice) and not _SMALL_PRIMES >> radix & 1:
                return 0
        elif self._primes_only and not self._is_prime(radix):
            return 0
        cost, carry = self._cost, self._carry
        if price.measure and self.complete and self._splits(radix, digits + carry):
            return 0
        column.work += 140 if price.counts_nonzero else 70  # Such a price does more arithmetic.
        column.advance(radix)
        radix = min(radix, _MAX_WORD)
        if price.measure == INPUTS:
            cost += digits + carry
        else:
            cost += price.step(digits, nonzero, carry, radix, column.first, column.need)
        if cost >= self.cost:
            return 0
        carry = (digits + carry + radix - column.first) // radix
        rest = self.intervals.rest(column.next_key(), carry) if self.intervals.depth else 0
        if cost + rest >= self.cost:
            return 0
        if column.narrow and frontier.has_path(column.next_key(), cost):
            return 0
        estimate = cost + max(rest, self._rest_of_live(radix, carry))
        if estimate < self.cost:
            column.work += 40 if frontier.size < 1 << 15 else 150
            frontier.offer(column.next_key(), column.next_level, self._node, cost, estimate, carry)
        return 0

    def _rest_of_live(self, radix: int, carry: int) -> int:
        """The bounds on the child's rest that follow from which coefficients reach it."""
        column = self._column
        sorters = column.levels - column.next_level
        if radix == _MAX_WORD:
            return self._price.rest(1, carry, sorters, column.next_need)
        while column.quotients[self._index] < radix:
            self._index += 1
        live = column.live[self._index]
        rest = self._price.rest(live, carry, sorters, column.next_need)
        return max(rest, self.whole.rests[live]) if self.whole.known else rest

    def _splits(self, radix: int, inputs: int) -> bool:
        """Whether a factor 2 or 3 of `radix`, and then the rest of it, take no more inputs.

        The second of those sorters has the `inputs` of the one, divided by the factor. Two sorters
        with no more inputs than one have no more digits or comparators either. This serves only a
        sweep that leaves nothing out: any other may drop the node between the two.
        """
        if radix == 2:
            self._by_two = inputs
        elif radix == 3:
            self._by_three = inputs
        elif radix < _MAX_WORD and not self._primes_only:
            if radix % 2 == 0 and self._by_two + inputs // 2 <= inputs:
                return True
            return radix % 3 == 0 and self._by_three + inputs // 3 <= inputs
        return False

    def _is_prime(self, radix: int) -> bool:
        if radix < 1 << 20:
            factor = 2
            while factor * factor <= radix and radix % factor:
                factor += 1
            self._column.work += 12 * factor
            return factor * factor > radix
        from optbase.base.primes import is_prime

        self._column.work += 1 << 15
        return is_prime(self._column.radix(radix))

    def best_base(self) -> "tuple[int, ...]":
        """The radices that lead to `best`."""
        radices = []
        node, keys, parents = self.best, self.frontier.keys, self.frontier.parents
        while parents[node]:
            radices.append(self._column.ratio(keys[node], keys[parents[node]]))
            node = parents[node]
        radices.reverse()
        return tuple(radices)
