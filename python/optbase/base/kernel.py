# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""hashB&B, tuned: a shortest path through the products, searched narrow and then wide.

A sweep takes the levels in turn and expands, on each, the most promising products whose estimate
is below the best cost. Narrow sweeps find a good base; a sweep that leaves nothing out proves it
optimal. docs/search.md has the method and the proof.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column
from optbase.base.divisors import LargeRadices
from optbase.base.frontier import Frontier
from optbase.base.price import Price

if not cython.compiled:
    from optbase.base.lanes import check_signals, reals, truncate
    from optbase.base.vectors import scan

_MAX_WORD = 1 << 62
_MAX_DIGITS = 1 << 31
_TICKS_PER_STEP = 32
_SMALL_PRIMES = 0x28208A20A08A28AC  # Bit p is set for each prime p below 63.
_SMALL_RADIX = 33
_DIVE_RADIX = 9
_FEW_LEVELS = 17  # With no more, the dive is near enough for the full sweep to follow at once.
_NARROW_BEAM = 4
_BEAM = 48
_WIDE_BEAM = 1024


class Kernel:
    """One search at a time; the memory serves the next. `run` sets `base`, `cost` and the rest."""

    def __init__(self) -> None:
        self.simd = 0
        self._narrow = Column()
        self.frontier = Frontier()
        self._lane_memory = bytearray(8 * 17)
        self._lanes = reals(self._lane_memory)

    def run(
        self,
        coefficients: "list[int] | tuple[int, ...]",
        price: Price,
        max_radix: "int | None",
        primes_only: bool,
        budget: int,
    ) -> int:
        """Dive, sweep a beam, then sweep everything, for as long as `budget` lasts."""
        self.column = self._narrow
        if not self.column.read(coefficients, price.bound):
            from optbase.base.wide_column import WideColumn

            self.column = WideColumn()
            self.column.read(coefficients, price.bound)
        self._large = LargeRadices(self.column)
        self._price = price
        self._max_radix = max_radix
        self._primes_only = primes_only
        limit = _MAX_WORD if max_radix is None or max_radix > _MAX_WORD else max_radix
        self.cost = _MAX_WORD
        # The dive and the comparison with binary are linear in the input, and outside the budget.
        self.column.work = 0
        self._sweep(1, min(limit, _DIVE_RADIX), 0)
        self._node_ticks = self.column.work // self._expanded
        self.column.work = 0
        ticks = budget * _TICKS_PER_STEP
        self.optimal = False
        if ticks and self.column.levels > _FEW_LEVELS:
            width = _NARROW_BEAM if self.column.levels <= 2 * _FEW_LEVELS else _BEAM
            self.optimal = self._sweep(width, limit, ticks)
        if not self.optimal and self.column.work < ticks:
            self.optimal = self._sweep(_MAX_WORD, limit, ticks)
        self.steps = min(budget, self.column.work // _TICKS_PER_STEP + 1)
        if not self.optimal:
            self._sweep(1, 2, 0)
        return 0

    def _sweep(self, width: int, limit: int, deadline: int) -> bool:
        """Expand up to `width` nodes on each level. True if that left nothing out.

        At the `deadline`, or when memory is full, the sweep goes on as a dive.
        """
        column, frontier = self.column, self.frontier
        most_nodes = column.forget_keys()
        frontier.clear(column.levels)
        frontier.offer(1, 0, 0, 0, 0, 0)
        self._limit, self._deadline = limit, deadline
        self._complete = True
        self._expanded = self._best = self._next_check = 0
        for level in range(column.levels):
            if not frontier.heads[level]:
                continue
            if column.work >= self._deadline or frontier.size >= most_nodes:
                width, self._limit, self._complete = 1, min(limit, _DIVE_RADIX), False
            elif width > _WIDE_BEAM and not self._complete:  # No proof now: do not spend it all.
                width = _WIDE_BEAM
                self._deadline = min(deadline, column.work + max(deadline // 8, 1 << 27))
            start = column.work
            count = self._select(level, self._affordable(level, width, most_nodes))
            self._effort = self._effort_for(level, width, count)
            node = frontier.heads[level]
            while node:
                if frontier.estimates[node] < self.cost:
                    self._expand(node, level)
                node = frontier.links[node]
                spent = column.work >= self._deadline or frontier.size >= most_nodes
                if spent and node and count > 1:
                    node, self._complete = 0, False
            if count >= 4:
                self._node_ticks = (column.work - start) // count + 1
        if self._best:
            self.base = self._path(self._best)
        return self._complete

    def _affordable(self, level: int, width: int, most_nodes: int) -> int:
        """How many nodes of `level` to expand, so that time and memory last to the top."""
        if width == 1:
            return 1
        left = self.column.levels - level
        by_time = (self._deadline - self.column.work) // (left * self._node_ticks)
        if self._complete:  # A proof is worth a risk: the last levels are cheap.
            return max(1, min(width, 2 * by_time))
        return max(1, min(width, by_time, (most_nodes - self.frontier.size) // (8 * left)))

    def _effort_for(self, level: int, width: int, count: int) -> int:
        """The ticks that one node may spend on radices beyond the small ones."""
        left = max(0, self._deadline - self.column.work)
        if width > _WIDE_BEAM and self._complete:
            return left // (count + 3)
        if level == 0:  # A factor that the coefficients share, or nearly, shows at the root.
            return min(left // 8, 1 << 22)
        return min(left // (4 * count * self.column.levels + 1), 4096 if self._complete else 512)

    def _select(self, level: int, width: int) -> int:
        """Leave on `level` only the `width` most promising nodes, and return their number."""
        frontier = self.frontier
        count = 0
        node = frontier.heads[level]
        while node:
            count += frontier.estimates[node] < self.cost
            node = frontier.links[node]
        if count <= width:
            return count
        self._complete = False
        half = (self.column.live_at(level) + 1) >> 1
        rate = self._price.step(half, half, half, 2, 2, self.column.need)
        count = 0
        node = frontier.heads[level]
        while node:
            frontier.scores[count] = self._score(node, rate)
            count += 1
            node = frontier.links[node]
        self.column.work += 60 * count
        threshold = frontier.nth_score(count, width - 1)
        ties = 0
        for i in range(width):
            ties += frontier.scores[i] == threshold
        kept = 0
        node = frontier.heads[level]
        while node:
            following = frontier.links[node]
            score = self._score(node, rate)
            if score < threshold or (score == threshold and ties > 0):
                ties -= score == threshold
                frontier.links[node], kept = kept, node
            node = following
        frontier.heads[level] = kept
        return width

    def _score(self, node: int, rate: int) -> int:
        """The estimate, less `rate` for each bit by which the product is ahead on its level."""
        if self.frontier.estimates[node] >= self.cost:
            return _MAX_WORD
        fraction = self.column.fraction(self.frontier.keys[node])
        logarithm = fraction + fraction * (256 - fraction) // 750
        return 256 * min(self.frontier.estimates[node], _MAX_WORD >> 9) - rate * logarithm

    def _expand(self, node: int, level: int) -> int:
        """Try stopping at `node`, and every radix after it."""
        column, price = self.column, self._price
        self._expanded += 1
        if column.work > self._next_check:
            self._next_check = column.work + (1 << 22)
            check_signals()
        column.load(self.frontier.keys[node])
        cost, carry = self.frontier.costs[node], self.frontier.carries[node]
        if column.total <= _MAX_DIGITS:
            total = cost + price.stop(column.total, column.live[0], carry, column.need)
            if total < self.cost:
                self.cost, self._best = total, node
        most = price.most_digits(self.cost - 1 - cost, carry, column.need)
        last = column.whole_index(most)
        if column.quotients[last] > self._limit:
            last = 0
            while column.quotients[last] < self._limit:
                last += 1
        limit = min(column.quotients[last], self._limit)
        if limit < 2:
            return 0
        # Whichever radix comes next, the quotients from `last` on stay live.
        above = price.rest(column.live[last], 0, column.levels - level - 1, min(column.need, 1))
        if above:
            most = price.most_digits(self.cost - 1 - cost - above, carry, column.need)
        if most >= 0:
            self._try_radices(node, limit, most)
        return 0

    def _try_radices(self, node: int, limit: int, most: int) -> int:
        """Take each radix up to `limit` that leaves at most `most` digits in the loaded column."""
        column, price, lanes = self.column, self._price, self._lanes
        walk = limit if limit <= 8 * _SMALL_RADIX else self._large.plan(limit, most, self._effort)
        self._index = 0
        radix = 2
        while radix <= walk:
            size, end = column.size, min(walk, radix + 0xFFFF)
            if column.exact < size:  # Past the small radices, `scan` can only filter.
                if radix <= _SMALL_RADIX:
                    end = min(end, _SMALL_RADIX)
                else:
                    size = column.exact
            nonzero = price.counts_nonzero
            radix = scan(
                self.simd, column.reals, column.counts, size, radix, end, most, nonzero, lanes
            )
            column.work += 40 + 3 * truncate(lanes[16])
            if radix <= end:
                for lane in range(min(8, walk - radix + 1)):
                    if lanes[lane] > most:
                        continue
                    if size == column.size:
                        self._step(
                            node, radix + lane, truncate(lanes[lane]), truncate(lanes[8 + lane])
                        )
                    elif column.count_digits(radix + lane, most):
                        self._step(node, radix + lane, column.digits, column.nonzero)
                radix += 8
            if radix > 8 * _SMALL_RADIX:
                check_signals()
                if column.work > self._deadline:
                    self._complete = False
                    return 0
        if walk < limit:
            for radix in sorted(self._large.find()):
                if self._max_radix is None or column.radix(radix) <= self._max_radix:
                    column.count_digits(radix, most)
                    self._step(node, radix, column.digits, column.nonzero)
            self._complete = self._complete and self._large.complete
        return 0

    def _step(self, node: int, radix: int, digits: int, nonzero: int) -> int:
        """Queue the child of `node` by `radix`, if it can beat the best base. Radices must rise."""
        column, frontier, price = self.column, self.frontier, self._price
        if radix < 63:
            if (self._primes_only or price.primes_suffice) and not _SMALL_PRIMES >> radix & 1:
                return 0
        elif self._primes_only and not self._is_prime(radix):
            return 0
        column.work += 140 if price.counts_nonzero else 70  # Such a price does more arithmetic.
        column.advance(radix)
        radix = min(radix, _MAX_WORD)
        carry = frontier.carries[node]
        cost = frontier.costs[node]
        cost += price.step(digits, nonzero, carry, radix, column.first, column.need)
        if cost >= self.cost:
            return 0
        carry = (digits + carry + radix - column.first) // radix
        while column.quotients[self._index] < radix:
            self._index += 1
        live = column.live[self._index] if radix < _MAX_WORD else 1
        sorters = column.levels - column.next_level
        estimate = cost + price.rest(live, carry, sorters, column.next_need)
        if estimate < self.cost:
            column.work += 40 if frontier.size < 1 << 15 else 150
            frontier.offer(column.next_key(), column.next_level, node, cost, estimate, carry)
        return 0

    def _is_prime(self, radix: int) -> bool:
        if radix < 1 << 20:
            factor = 2
            while factor * factor <= radix and radix % factor:
                factor += 1
            self.column.work += 12 * factor
            return factor * factor > radix
        from optbase.base.primes import is_prime

        self.column.work += 1 << 15
        return is_prime(self.column.radix(radix))

    def _path(self, node: int) -> "tuple[int, ...]":
        radices = []
        keys, parents = self.frontier.keys, self.frontier.parents
        while parents[node]:
            radices.append(self.column.ratio(keys[node], keys[parents[node]]))
            node = parents[node]
        radices.reverse()
        return tuple(radices)
