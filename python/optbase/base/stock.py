# cython: language_level=3, annotation_typing=False, auto_pickle=False
"""The base that stock MiniSat+ would choose, without the time that its own search takes."""

from optbase.base.price import Price
from optbase.base.search import optimal_base

_PRIMES = (2, 3, 5, 7, 11, 13, 17)


class StockPrice(Price):
    """What stock minimises: `sum_carry`, less the carries into the top sorter."""

    def step(self, digits: int, nonzero: int, carry: int, radix: int, first: int, need: int) -> int:
        return digits + carry

    def least(self, digits: int, carry: int, need: int) -> int:
        return digits

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return live


class StockBases:
    """All the searches of one of these share a budget of steps."""

    def __init__(self, budget: int) -> None:
        self._budget, self._price = budget, StockPrice()

    def find(self, coefficients: "list[int]") -> "tuple[int, ...] | None":
        """None once the budget is spent.

        Of equally cheap bases stock keeps the first that it meets, and it tries stopping before
        any radix, and small radices before large ones. So each radix of a cheapest base gives way
        to a smaller one that can be completed at the same cost.
        """
        base, carry = list[int](), 0
        left, witness = self._cheapest(coefficients, 0)
        while self._budget > 0 and sum(coefficients) > left:
            for radix in _PRIMES:
                inputs = carry + sum([each % radix for each in coefficients])
                quotients = [each // radix for each in coefficients if each >= radix]
                if radix == witness[0]:
                    witness = witness[1:]
                    break
                cost, others = self._cheapest(quotients, inputs // radix)
                if inputs + cost == left:
                    witness = others
                    break
            base.append(radix)
            coefficients, carry, left = quotients, inputs // radix, left - inputs
        return tuple(base) if self._budget > 0 else None

    def _cheapest(self, coefficients: "list[int]", carry: int) -> "tuple[int, tuple[int, ...]]":
        """A carry costs what a coefficient of 1 does, except in the top sorter."""
        self._budget -= (len(coefficients) + carry) * max(coefficients, default=0).bit_length()
        if self._budget <= 0 or not coefficients:
            return sum(coefficients), ()
        found = optimal_base(
            coefficients + [1] * carry, self._price, "hashbb", _PRIMES[-1], True, self._budget
        )
        self._budget = self._budget - found.steps if found.optimal else 0
        return min((sum(coefficients), ()), (found.cost, found.base))
