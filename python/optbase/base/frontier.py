# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""The kernel's hashed queue: one node for each product, filed by level.

The level of a product is its bit length less one. Every radix is at least 2, so a node's children
are all on higher levels, and taking the levels in turn settles each node before it is expanded.
No heap is needed.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.base.lanes import words

_FIRST_CAPACITY = 3 << 7


class Frontier:
    """Nodes are numbered from 1, and 0 is no node. For each there is:

    keys       its product
    parents    the node before it on the cheapest path found
    costs      the price of the sorters on that path
    estimates  that price plus a lower bound on the rest
    carries    the carry into its sorter
    links      the next node on its level; `heads` has the first of each level

    `scores` is scratch space of the same length, for `nth_score`.
    """

    def __init__(self) -> None:
        self._memory = [bytearray(8 * _FIRST_CAPACITY) for _ in range(7)]
        self._view()
        self._table_memory = self._head_memory = bytearray()

    def _view(self) -> int:
        self.capacity = len(self._memory[0]) // 8
        self.keys = words(self._memory[0])
        self.parents = words(self._memory[1])
        self.costs = words(self._memory[2])
        self.estimates = words(self._memory[3])
        self.carries = words(self._memory[4])
        self.links = words(self._memory[5])
        self.scores = words(self._memory[6])
        return 0

    def clear(self, levels: int) -> int:
        """Forget every node."""
        if len(self._head_memory) < 8 * levels:
            self._head_memory = bytearray(8 * levels)
            self.heads = words(self._head_memory)
        for level in range(levels):
            self.heads[level] = 0
        self.size = 1
        self._index(8)
        return 0

    def _index(self, bits: int) -> int:
        """Enter all nodes in an empty table of 2**bits slots."""
        slots = 1 << bits
        if len(self._table_memory) < 8 * slots:
            self._table_memory = bytearray(8 * slots)
            self._table = words(self._table_memory)
        table = self._table
        for slot in range(slots):
            table[slot] = 0
        self._bits = bits
        for node in range(1, self.size):
            table[self._slot(self.keys[node])] = node
        return 0

    def _slot(self, key: int) -> int:
        """Where `key` is in the table, or belongs."""
        mask = (1 << self._bits) - 1
        folded = (key ^ key >> 31) & 0x7FFFFFFF
        slot = (folded * 0x4F1BBCDD & 0x7FFFFFFF) >> (31 - self._bits)
        while self._table[slot] and self.keys[self._table[slot]] != key:
            slot = (slot + 1) & mask
        return slot

    def has_path(self, key: int, cost: int) -> bool:
        """Whether a path to `key` is known that costs no more than `cost`."""
        node = self._table[self._slot(key)]
        return node != 0 and self.costs[node] <= cost

    def offer(self, key: int, level: int, parent: int, cost: int, estimate: int, carry: int) -> int:
        """Record a path to `key` unless one as cheap is known. Returns its node."""
        slot = self._slot(key)
        node = self._table[slot]
        if node:
            if cost < self.costs[node]:
                self.parents[node] = parent
                self.costs[node] = cost
                self.estimates[node] = estimate
            return node
        if self.size == self.capacity:
            for i in range(len(self._memory)):
                self._memory[i] = self._memory[i] * 2
            self._view()
        node = self._table[slot] = self.size
        self.size += 1
        self.keys[node] = key
        self.parents[node] = parent
        self.costs[node] = cost
        self.estimates[node] = estimate
        self.carries[node] = carry
        self.links[node] = self.heads[level]
        self.heads[level] = node
        if 8 * self.size > 3 << self._bits:
            self._index(self._bits + (2 if self._bits < 22 else 1))
        return node

    def nth_score(self, count: int, n: int) -> int:
        """The n-th lowest of the first `count` scores, which are reordered (quickselect)."""
        scores = self.scores
        low, high = 0, count - 1
        while low < high:
            pivot = scores[n]
            left, right = low, high
            while left <= right:
                while scores[left] < pivot:
                    left += 1
                while scores[right] > pivot:
                    right -= 1
                if left <= right:
                    scores[left], scores[right] = scores[right], scores[left]
                    left, right = left + 1, right - 1
            if right < n:
                low = left
            if n < left:
                high = right
        return scores[n]
