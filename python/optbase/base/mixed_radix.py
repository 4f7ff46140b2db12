"""Numbers in a mixed-radix base, and the sorters that add them up (the paper's sections 2 to 4).

A base is a tuple of radices, least significant first. A base of k radices gives every number
k + 1 digits, of which the last has no limit.
"""

from optbase.base.checked_price import checked_cost, checked_price
from optbase.base.price import MAX_DIGITS, MAX_WORD, Price, comparators

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_NO_COEFFICIENTS = "no coefficients: give at least one that is not zero"


def whole_number(value: object, what: str, least: int | None = None) -> int:
    """`value` as an int, or an error that names it as `what`."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    number: int = value.__index__()
    if least is not None and number < least:
        raise ValueError(f"{what} must be at least {least}, not {number}")
    return number


def multiset(coefficients: "Iterable[int]") -> list[tuple[int, int]]:
    """Each distinct magnitude but zero, in rising order, with the number of times it occurs."""
    counts: dict[int, int] = {}
    for coefficient in coefficients:
        if type(coefficient) is not int:
            coefficient = whole_number(coefficient, "a coefficient")
        magnitude = abs(coefficient)
        counts[magnitude] = counts.get(magnitude, 0) + 1
    counts.pop(0, None)
    if not counts:
        raise ValueError(_NO_COEFFICIENTS)
    return sorted(counts.items())


def magnitudes(coefficients: "Iterable[int]") -> list[int]:
    """The magnitudes that are not zero, in rising order."""
    found = [
        abs(each if type(each) is int else whole_number(each, "a coefficient"))
        for each in coefficients
    ]
    found.sort()
    del found[: found.count(0)]
    if not found:
        raise ValueError(_NO_COEFFICIENTS)
    return found


def binary_base(coefficients: "Iterable[int]") -> tuple[int, ...]:
    """As many twos as the largest coefficient needs."""
    return (2,) * (multiset(coefficients)[-1][0].bit_length() - 1)


def digits(number: int, base: "Iterable[int]") -> tuple[int, ...]:
    """The digits of the magnitude of `number`, least significant first."""
    quotient = abs(whole_number(number, "a coefficient"))
    found = []
    for radix in base:
        quotient, digit = divmod(quotient, whole_number(radix, "a radix", 2))
        found.append(digit)
    return (*found, quotient)


class Sorter:
    """One position of a base. `radix` is None at the top; see `Price` for the other counts."""

    __slots__ = ("carry", "digits", "nonzero", "radix", "weight")

    def __init__(self, weight: int, radix: int | None, digits: int, nonzero: int, carry: int):
        self.weight = weight
        self.radix = radix
        self.digits = digits
        self.nonzero = nonzero
        self.carry = carry

    @property
    def inputs(self) -> int:
        """Digits plus carries."""
        return self.digits + self.carry

    @property
    def comparators(self) -> int:
        """The size of a sorting network on the inputs."""
        return comparators(self.inputs)

    def __repr__(self) -> str:
        return (
            f"Sorter(weight={self.weight}, radix={self.radix}, digits={self.digits}, "
            f"nonzero={self.nonzero}, carry={self.carry})"
        )


def sorter_at(counts: list[tuple[int, int]], weight: int, radix: int | None, carry: int) -> Sorter:
    """The sorter that the multiset `counts` feeds at `weight`."""
    total = nonzero = 0
    for value, count in counts:
        digit = value // weight % radix if radix else value // weight
        if digit:
            total += digit * count
            nonzero += count
    return Sorter(weight, radix, total, nonzero, carry)


def carry_out(sorter: Sorter, radix: int, bound: int) -> int:
    """The carries that leave `sorter`, with the digit of the tare of `bound` among its inputs."""
    return (sorter.inputs + -bound // sorter.weight % radix) // radix


def need_at(weight: int, bound: int) -> int:
    """The `need` that a price sees at `weight`."""
    return min(-(-bound // weight), MAX_WORD)


def sorter_price(sorter: Sorter, price: Price) -> int:
    """What `price` asks for `sorter`, which has at most MAX_DIGITS digits."""
    radix, need = sorter.radix, need_at(sorter.weight, price.bound)
    if radix is None:
        return price.stop(sorter.digits, sorter.nonzero, sorter.carry, need)
    first = min(radix - -price.bound // sorter.weight % radix, MAX_WORD)
    return price.step(
        sorter.digits, sorter.nonzero, sorter.carry, min(radix, MAX_WORD), first, need
    )


def sorters(coefficients: "Iterable[int]", base: "Iterable[int]", bound: int = 0) -> list[Sorter]:
    """The sorters of `base`, lowest first. With a `bound`, the carries allow for its tare."""
    counts = multiset(coefficients)
    found = []
    weight, carry = 1, 0
    for radix in base:
        radix = whole_number(radix, "a radix", 2)
        found.append(sorter_at(counts, weight, radix, carry))
        weight, carry = weight * radix, carry_out(found[-1], radix, bound)
    return [*found, sorter_at(counts, weight, None, carry)]


def base_cost(
    coefficients: "Iterable[int]", base: "Iterable[int]", cost: str | Price = "sum_carry"
) -> int:
    """The cost of writing `coefficients` in `base`."""
    price = checked_price(cost)
    chain = sorters(coefficients, base, price.bound)
    if isinstance(cost, str):  # The paper's costs have a value at any size.
        size = {"sum_digits": "digits", "sum_carry": "inputs", "num_comp": "comparators"}[cost]
        return sum(getattr(sorter, size) for sorter in chain)
    for sorter in chain:
        if sorter.digits > MAX_DIGITS:
            raise ValueError(
                f"the sorter of weight {sorter.weight} has {sorter.digits} digits, too many to "
                "price: use smaller radices, or more of them"
            )
    return checked_cost(sum(sorter_price(sorter, price) for sorter in chain), price)
