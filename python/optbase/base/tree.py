"""The tree of non-redundant bases, which the paper's three searches walk (its section 5)."""

from collections.abc import Iterator
from math import inf

from optbase.base.mixed_radix import carry_out, need_at, sorter_at, sorter_price
from optbase.base.price import MAX_DIGITS, Price
from optbase.base.primes import is_prime

# What one node costs in the interpreter, in the steps of the compiled kernel.
_STEPS_PER_NODE = 350
_STEPS_PER_COEFFICIENT = 16


class Node:
    """A base, with the paper's three measures of it.

    `cost` is its own cost, `partial` the part of that which every extension shares, and
    `estimate` (the paper's cost-alpha) a lower bound on it and on every extension.
    """

    __slots__ = ("base", "carry", "cost", "estimate", "partial", "product")

    def __init__(
        self, tree: "Tree", base: tuple[int, ...], product: int, carry: int, partial: float
    ) -> None:
        self.base = base
        self.product = product
        self.carry = carry
        self.partial = partial
        top = sorter_at(tree.counts, product, None, carry)
        self.cost = self.estimate = inf
        if partial < inf:
            price, sorters = tree.price, (tree.largest // product).bit_length()
            need = need_at(product, price.bound)
            self.estimate = partial + price.rest(top.nonzero, carry, sorters, need)
            if top.digits <= MAX_DIGITS:
                self.cost = partial + sorter_price(top, price)


class Tree:
    """The bases of one multiset, the best one met so far, and the steps spent on them."""

    def __init__(
        self,
        counts: list[tuple[int, int]],
        price: Price,
        max_radix: int | None,
        primes_only: bool,
        budget: int,
    ) -> None:
        self.counts = counts
        self.largest = counts[-1][0]
        self.price = price
        self.max_radix = max_radix or self.largest
        self.primes_only = primes_only
        self.budget = budget
        self.steps = 0
        self.exhausted = False
        self.root = self.best = Node(self, (), 1, 0, 0)
        while 2 * self.best.product <= self.largest:
            self.best = self.extend(self.best, 2)
        self.offer(self.root)

    def offer(self, node: Node) -> None:
        """Keep `node` if it is the best so far."""
        if node.cost < self.best.cost:
            self.best = node

    def extend(self, node: Node, radix: int) -> Node:
        """The base of `node` followed by `radix`."""
        sorter = sorter_at(self.counts, node.product, radix, node.carry)
        price = sorter_price(sorter, self.price) if sorter.digits <= MAX_DIGITS else inf
        carry = carry_out(sorter, radix, self.price.bound)
        return Node(self, (*node.base, radix), node.product * radix, carry, node.partial + price)

    def extenders(self, node: Node) -> Iterator[int]:
        """The radices that may follow `node`, for as long as the budget lasts.

        Quotients below the radix enter the sorter whole. Their sum only grows with the radix, so
        once it alone costs as much as the best base, no larger radix can help.
        """
        need = need_at(node.product, self.price.bound)
        steps = _STEPS_PER_NODE + len(self.counts) * (
            _STEPS_PER_COEFFICIENT + self.largest.bit_length() // 8
        )
        whole = below = 0
        for radix in range(2, min(self.max_radix, self.largest // node.product) + 1):
            while (quotient := self.counts[below][0] // node.product) < radix:
                whole += quotient * self.counts[below][1]
                below += 1
            least = self.price.least(min(whole, MAX_DIGITS), node.carry, need)
            if node.partial + least >= self.best.cost:
                return
            if self.steps + steps > self.budget:
                self.exhausted = True
                return
            self.steps += steps
            if not self.primes_only or is_prime(radix):
                yield radix
