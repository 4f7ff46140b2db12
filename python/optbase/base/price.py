# cython: language_level=3, annotation_typing=False, cdivision=True, auto_pickle=False
"""Costs of a base, as a price for each sorter.

The three costs are those of Codish, Fekete, Fuhs and Schneider-Kamp, "Optimal Base Encodings for
Pseudo-Boolean Constraints", sections 2 and 4. For {2,2,2,2,5,18} the paper prints `sum_carry` 12
in <2,3,3> and 10 in <2,9>; its definition gives 10 and 8.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

MAX_DIGITS = _MAX_DIGITS = 1 << 31
"""No search considers a sorter with more digits, so that prices fit a machine word."""

MAX_WORD = 1 << 62
"""A price sees any larger `radix`, `first` or `need` as this."""

if not cython.compiled:  # Else price.pxd has them.
    INPUTS, COMPARATORS, DIGITS = 1, 2, 3
    """What each of the paper's costs counts, as its `measure`. Any other price has 0."""


class Price:
    """A cost that is a sum over the sorters of a base.

    The methods describe the sorter of weight P, the product of the radices below it:

    digits   the sum of the coefficients' digits in this position
    nonzero  how many of those digits are not zero; counted only if `counts_nonzero` is set
    carry    how many carries can arrive from the sorter below
    radix    the radix of this position
    need     `bound` divided by P, rounded up
    first    the first output that is a carry; so is every `radix`-th after it

    A `bound` other than zero adds its tare to the sum: `first` is then `radix` less the tare's
    digit. Prices are never negative. A subclass defines `least`, and whatever else differs.
    """

    def __init__(self, bound: int = 0, counts_nonzero: bool = False) -> None:
        if bound < 0:
            raise ValueError(f"the bound must be at least 0, not {bound}")
        self.bound = bound
        self.counts_nonzero = counts_nonzero
        self.primes_suffice = False
        self.measure = 0

    def step(self, digits: int, nonzero: int, carry: int, radix: int, first: int, need: int) -> int:
        """The price of a sorter below the top one."""
        return self.least(digits, carry, need)

    def stop(self, digits: int, nonzero: int, carry: int, need: int) -> int:
        """The price of the top sorter."""
        return self.least(digits, carry, need)

    def least(self, digits: int, carry: int, need: int) -> int:
        """A lower bound on `step` and `stop` that never falls as `digits` grows."""
        raise NotImplementedError

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        """A lower bound on this sorter and all above it, at most `sorters` in all.

        Each of `live` coefficients has a digit in at least one of them. The bound must not fall as
        `live`, `carry` or `need` grow, nor grow with `sorters`.
        """
        return 0

    def most_digits(self, room: int, carry: int, need: int) -> int:
        """The most digits for which `least` is within `room`, or -1. More is safe but slower."""
        low, high = -1, 8
        while self.least(high, carry, need) <= room:
            if high >= _MAX_DIGITS:
                return _MAX_DIGITS
            low, high = high, 4 * high
        while high - low > 1:
            middle = (low + high) >> 1
            if self.least(middle, carry, need) <= room:
                low = middle
            else:
                high = middle
        return low


class SumDigits(Price):
    """The digits of all coefficients. Some optimal base is all primes (the paper's lemma 2)."""

    def __init__(self) -> None:
        Price.__init__(self)
        self.primes_suffice = True
        self.measure = DIGITS

    def least(self, digits: int, carry: int, need: int) -> int:
        return digits

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return live

    def most_digits(self, room: int, carry: int, need: int) -> int:
        return max(-1, min(room, _MAX_DIGITS))


class SumCarry(Price):
    """The inputs of all sorters: digits and carries."""

    def __init__(self) -> None:
        Price.__init__(self)
        self.measure = INPUTS

    def least(self, digits: int, carry: int, need: int) -> int:
        return digits + carry

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return live + carry

    def most_digits(self, room: int, carry: int, need: int) -> int:
        return max(-1, min(room - carry, _MAX_DIGITS))


class NumComp(Price):
    """The comparators of all sorters."""

    def __init__(self) -> None:
        Price.__init__(self)
        self.measure = COMPARATORS

    def least(self, digits: int, carry: int, need: int) -> int:
        return comparators_of(digits + carry)

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return comparators_of(carry)  # Every live digit might get a sorter to itself, for nothing.


def comparators_of(inputs: int) -> int:
    """`comparators` on machine words."""
    if inputs <= 4:
        return max(0, inputs - 1, 2 * inputs - 3)
    if inputs <= 8:
        return (7 * inputs - 17) >> 1
    depth = 4
    while (inputs - 1) >> depth:
        depth += 1
    return (inputs * depth * (depth - 1) >> 2) + inputs - 1


def comparators(inputs: int) -> int:
    """The paper's f, for any size: optimal networks up to 8 inputs, then odd-even ones."""
    if inputs <= 8:
        return (0, 0, 1, 3, 5, 9, 12, 16, 19)[inputs]
    depth = (inputs - 1).bit_length()
    return inputs * depth * (depth - 1) // 4 + inputs - 1


_PRICES = {"sum_digits": SumDigits(), "sum_carry": SumCarry(), "num_comp": NumComp()}
COSTS = tuple(_PRICES)


def price_of(cost: "str | Price") -> Price:
    """The price that `cost` names, or is."""
    if isinstance(cost, Price):
        return cost
    if cost not in _PRICES:
        raise ValueError(f"unknown cost {cost!r}: choose from {', '.join(COSTS)}")
    return _PRICES[cost]
