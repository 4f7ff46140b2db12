# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""hashB&B, tuned: a shortest path through the products, searched narrow and then wide.

A sweep takes the levels in turn and expands, on each, the most promising products whose estimate
is below the best cost. Narrow sweeps find a good base; a sweep that leaves nothing out proves it
optimal. docs/search.md has the method and the proof.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.column import Column
from optbase.base.expander import Expander
from optbase.base.price import Price

if not cython.compiled:
    from optbase.base.column import clamped
    from optbase.base.lanes import words

_MAX_WORD = 1 << 62
_MAX_DIGITS = 1 << 31
_TICKS_PER_STEP = 32
_DIVE_RADIX = 9
_SPARSE = 2  # Distinct coefficients for each level, at most.
_FEW_LEVELS = 24  # With no more, the dive is near enough for the full sweep to follow at once.
_MANY_LEVELS = 34  # With more, the full sweep is so dear that a wider beam repays itself.
_NARROW_BEAM = 4
_BEAM = 48
_WIDE_BEAM = 1024
_NEAR_ROOT = 2


class Kernel:
    """One search at a time; the memory serves the next. `run` sets `base`, `cost` and the rest."""

    def __init__(self) -> None:
        self._narrow = Column()
        self._expander = Expander()
        self._level_memory = bytearray()

    def run(
        self,
        coefficients: "list[int] | tuple[int, ...]",
        price: Price,
        max_radix: "int | None",
        primes_only: bool,
        budget: int,
        simd: int,
    ) -> int:
        """Search for as long as `budget` lasts, with vectors of the width `simd`."""
        column = self._narrow
        if not column.read(coefficients, price.bound):
            from optbase.base.wide_column import WideColumn

            column = WideColumn()
            column.read(coefficients, price.bound)
        self._column, self._price = column, price
        column.work, column.need, column.simd = 0, 0, simd
        self._expander.reset(column, price, max_radix, primes_only)
        self._limit = _MAX_WORD if max_radix is None else clamped(max_radix)
        self._four = self._limit >= 4 and price.measure != 0 and not primes_only
        self.optimal = self._search(budget * _TICKS_PER_STEP)
        self.steps = min(budget, column.work // _TICKS_PER_STEP + 1)
        if not self.optimal:
            self._try_binary()
        self.cost = self._expander.cost
        return 0

    def _search(self, ticks: int) -> bool:
        """Find a first base, improve it with a beam, then sweep everything. True if proved."""
        column, price, expander = self._column, self._price, self._expander
        least = price.rest(column.counts_from[0], 0, column.levels, min(price.bound, 1))
        self._node_ticks = 1000
        if column.distinct <= _SPARSE * column.levels:  # The root's bound may be the optimum.
            expander.whole.compute(column, price)
            if expander.whole.known:
                least = max(least, expander.whole.rests[column.counts_from[0]])
            self._try_binary()
            if ticks and least < expander.cost:
                binary, expander.cost = expander.cost, least + 1
                self._sweep(_MAX_WORD, ticks >> 3)
                column.work = min(column.work, ticks >> 3)  # An overrun must not starve the rest.
                if not expander.best:
                    expander.cost = binary
        if least < expander.cost:
            start = column.work
            expander.restart(min(self._limit, _DIVE_RADIX), 0)
            self._dive()
            self._keep_best()
            self._node_ticks = (column.work - start) // expander.expanded
            column.work = start  # The dive is linear in the input, and outside the budget.
        if least >= expander.cost:
            return True
        if column.work < ticks and column.levels > _FEW_LEVELS:
            width = _NARROW_BEAM if column.levels <= _MANY_LEVELS else _BEAM
            if self._sweep(width, ticks):
                return True
        return column.work < ticks and self._sweep(_MAX_WORD, ticks)

    def _try_binary(self) -> int:
        """Find the best base of twos, and fours if the price allows. That takes no division."""
        column, price, bound = self._column, self._price, self._price.bound
        levels = column.levels
        if len(self._level_memory) < 24 * (levels + 2):
            self._level_memory = bytearray(24 * (levels + 2))
        bits = words(self._level_memory)
        costs, radices = levels + 2, 2 * (levels + 2)  # Where the other two columns start.
        for level in range(levels + 2):
            bits[level], bits[costs + level] = 0, _MAX_WORD if level else 0
        column.count_bits(bits)
        stop = levels - 1  # The lowest level at which stopping leaves few enough digits.
        whole = bits[stop]
        while stop and 2 * whole + bits[stop - 1] <= _MAX_DIGITS:
            stop -= 1
            whole = 2 * whole + bits[stop]
        carry = need = index = 0
        first, best = 2, -1
        for level in range(levels):
            cost, digits = bits[costs + level], bits[level]
            if bound:
                need, first = clamped((bound - 1 >> level) + 1), (bound - 1 >> level & 1) + 1
            if level >= stop:
                while column.length(index) <= level:
                    index += 1
                total = cost + price.stop(whole, column.counts_from[index], carry, need)
                if total < self._expander.cost:
                    self._expander.cost, best = total, level
                whole = whole - digits >> 1
            total = cost + price.step(digits, digits, carry, 2, first, need)
            if total <= bits[costs + level + 1]:
                bits[costs + level + 1], bits[radices + level + 1] = total, 2
            if self._four:
                total = cost + price.least(digits + 2 * bits[level + 1], carry, 0)
                bits[costs + level + 2], bits[radices + level + 2] = total, 4
            carry = digits + carry + 2 - first >> 1
        if best >= 0:
            base = []
            while best:
                base.append(bits[radices + best])
                best -= bits[radices + best] >> 1
            base.reverse()
            self.base = tuple(base)
        return 0

    def _keep_best(self) -> int:
        if self._expander.best:
            self.base = self._expander.best_base()
        return 0

    def _dive(self) -> int:
        """Expand the most promising node of each level."""
        frontier = self._expander.frontier
        for level in range(self._column.levels):
            node = frontier.heads[level]
            if not node:
                continue
            rate, best, least = self._rate(level), 0, _MAX_WORD
            while node:
                score = self._score(node, rate)
                if score < least:
                    best, least = node, score
                node = frontier.links[node]
                self._column.work += 15
            if best:
                self._expander.expand(best, level)
        return 0

    def _sweep(self, width: int, deadline: int) -> bool:
        """Expand up to `width` nodes on each level. True if that left nothing out.

        At the `deadline`, or when memory is full, the sweep goes on as a dive.
        """
        column, expander = self._column, self._expander
        frontier = expander.frontier
        expander.restart(self._limit, deadline)
        for level in range(column.levels):
            if not frontier.heads[level]:
                continue
            if self._spent():
                width, expander.limit, expander.complete = 1, min(self._limit, _DIVE_RADIX), False
            elif expander.complete:
                self._meet(level)
            elif width > _WIDE_BEAM:  # No proof now: do not spend it all.
                width = _WIDE_BEAM
                expander.deadline = min(deadline, column.work + max(deadline // 8, 1 << 27))
            count = self._select(level, self._affordable(level, width))
            expander.effort = self._effort_for(level, width, count)
            start = column.work
            node = frontier.heads[level]
            while node:
                if frontier.estimates[node] < expander.cost:
                    expander.expand(node, level)
                node = frontier.links[node]
                if node and count > 1 and self._spent():
                    node, expander.complete = 0, False
            if count >= 4:
                self._node_ticks = (column.work - start) // count + 1
        self._keep_best()
        return expander.complete

    def _spent(self) -> bool:
        expander = self._expander
        full = expander.frontier.size >= expander.most_nodes
        return full or self._column.work >= expander.deadline

    def _open_nodes(self, level: int) -> int:
        """How many nodes of `level` might lead to a better base."""
        frontier, count = self._expander.frontier, 0
        node = frontier.heads[level]
        while node:
            count += frontier.estimates[node] < self._expander.cost
            node = frontier.links[node]
        return count

    def _meet(self, level: int) -> int:
        """Grow the backward search to the work of the forward one, and renew the estimates."""
        frontier, intervals = self._expander.frontier, self._expander.intervals
        deadline = self._expander.deadline
        if intervals.level > level + 1 and intervals.next_ticks < deadline:
            coming = self._open_nodes(level) * self._node_ticks
            intervals.grow(
                level + 1, min(self._column.work - intervals.work + coming, deadline >> 1)
            )
        node = frontier.heads[level] if intervals.depth else 0
        while node:
            rest = intervals.rest(frontier.keys[node], frontier.carries[node])
            frontier.estimates[node] = max(frontier.estimates[node], frontier.costs[node] + rest)
            node = frontier.links[node]
        return 0

    def _affordable(self, level: int, width: int) -> int:
        """How many nodes of `level` to expand, so that time and memory last to the top."""
        if width == 1:
            return 1
        expander, left = self._expander, self._column.levels - level
        ticks = expander.deadline - self._column.work
        if expander.complete:  # A proof is worth a risk: the last levels are cheap.
            left = min(left, max(expander.intervals.level - level, 0) + 4)
            return max(1, min(width, 2 * (ticks // (left * self._node_ticks))))
        by_memory = (expander.most_nodes - expander.frontier.size) // (8 * left)
        return max(1, min(width, ticks // (left * self._node_ticks), by_memory))

    def _effort_for(self, level: int, width: int, count: int) -> int:
        """The ticks that one node may spend on radices beyond the small ones."""
        complete = self._expander.complete
        left = max(0, self._expander.deadline - self._column.work)
        if width > _WIDE_BEAM and complete:
            return left // (count + 3)
        # A factor that the coefficients share, or nearly, shows at the root or just after it.
        if level == 0 or (level <= _NEAR_ROOT and width >= _WIDE_BEAM):
            return min(left // (8 * max(count, 1)), 1 << 22)
        return min(left // (4 * count * self._column.levels + 1), 4096 if complete else 512)

    def _select(self, level: int, width: int) -> int:
        """Leave on `level` only the `width` most promising nodes, and return their number."""
        frontier, count = self._expander.frontier, self._open_nodes(level)
        if count <= width:
            return count
        self._expander.complete = False
        rate, count = self._rate(level), 0
        node = frontier.heads[level]
        while node:
            frontier.scores[count] = self._score(node, rate)
            count += 1
            node = frontier.links[node]
        self._column.work += 60 * count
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

    def _rate(self, level: int) -> int:
        """About what the estimates on `level` leave out for each bit that remains."""
        half = (self._column.live_at(level) + 1) >> 1
        rate = self._price.step(half, half, half, 2, 2, self._column.need)
        return rate >> 2 if level >= self._expander.intervals.level else rate

    def _score(self, node: int, rate: int) -> int:
        """The estimate, less `rate` for each bit by which the product is ahead on its level."""
        frontier = self._expander.frontier
        if frontier.estimates[node] >= self._expander.cost:
            return _MAX_WORD
        fraction = self._column.fraction(frontier.keys[node])
        logarithm = fraction + fraction * (256 - fraction) // 750
        return 256 * min(frontier.estimates[node], _MAX_WORD >> 9) - rate * logarithm
