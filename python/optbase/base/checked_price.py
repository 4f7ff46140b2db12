"""A user's price, held to the rules on which the search relies (docs/search.md)."""

from bisect import bisect_left
from itertools import pairwise

from optbase.base.price import MAX_DIGITS, Price, price_of

MAX_PRICE = 1 << 55  # so that sums of prices stay within a word
_SAMPLED_DIGITS = 64  # `least` is tried on all up to this, since the search itself skips most
_SAMPLED_PAIRS = 16  # of a carry and a need, for which that is done
_MOST_PAIRS = 1 << 14
_IS_INTERPRETED = 1 << 9  # the flag of a type that a `class` statement has made


class PriceError(ValueError):
    """A price has broken a rule, or has raised an exception."""


class CheckedPrice(Price):
    """It sees only the values that are asked for, so it can miss a fault that lies elsewhere."""

    def __init__(self, price: Price) -> None:
        if getattr(price, "bound", None) is None:
            raise PriceError(f"{type(price).__name__}.__init__ must call Price.__init__")
        super().__init__(price.bound, price.counts_nonzero)
        self.primes_suffice, self._price = price.primes_suffice, price
        self._seen: dict[tuple[int, int], list[tuple[int, int]]] = {}
        self._has_rest = type(price).rest is not Price.rest

    def step(self, digits: int, nonzero: int, carry: int, radix: int, first: int, need: int) -> int:
        if type(self._price).step is Price.step:
            return self.least(digits, carry, need)
        arguments = digits, nonzero, carry, radix, first, need
        return self._at_least(self.least(digits, carry, need), "step", arguments)

    def stop(self, digits: int, nonzero: int, carry: int, need: int) -> int:
        value = self.least(digits, carry, need)
        if type(self._price).stop is not Price.stop:
            value = self._at_least(value, "stop", (digits, nonzero, carry, need))
        # No more coefficients are live than are counted, or than have a digit.
        live = nonzero if self.counts_nonzero else min(digits, 1)
        if (rest := self.rest(live, carry, 1, need)) > value:
            cause = f"rest{live, carry, 1, need} is {rest}, but that one sorter costs {value}"
            raise self._error(cause, "rest must be a lower bound")
        return value

    def least(self, digits: int, carry: int, need: int) -> int:
        if (carry, need) not in self._seen:
            is_early = len(self._seen) < _SAMPLED_PAIRS
            if len(self._seen) >= _MOST_PAIRS:
                self._seen.popitem()
            self._seen[carry, need] = []
            for each in range(_SAMPLED_DIGITS * is_early):
                self.least(each, carry, need)
        seen = self._seen[carry, need]
        place = bisect_left(seen, (digits, 0))
        if place == len(seen) or seen[place][0] != digits:
            seen.insert(place, (digits, self._ask("least", (digits, carry, need))))
            near = seen[max(0, place - 1) : place + 2]
            for (few, low), (many, high) in pairwise(near):
                if low > high:
                    cause = f"least{few, carry, need} is {low}, but least{many, carry, need} {high}"
                    raise self._error(cause, "least must never fall as the digits grow")
        return seen[place][1]

    def rest(self, live: int, carry: int, sorters: int, need: int) -> int:
        return self._ask("rest", (live, carry, sorters, need)) if self._has_rest else 0

    def most_digits(self, room: int, carry: int, need: int) -> int:
        if type(self._price).most_digits is Price.most_digits:
            return super().most_digits(min(room, MAX_PRICE - 1), carry, need)
        most = min(self._ask("most_digits", (room, carry, need), -1), MAX_DIGITS)
        if most < MAX_DIGITS and self.least(most + 1, carry, need) <= min(room, MAX_PRICE - 1):
            cause = f"most_digits{room, carry, need} is {most}, but one more is within the room"
            raise self._error(cause, "most_digits must not be too low")
        return most

    def _at_least(self, bound: int, method: str, arguments: tuple[int, ...]) -> int:
        if (value := self._ask(method, arguments)) < bound:
            cause = f"{method}{arguments} is {value}, but least gives {bound}"
            raise self._error(cause, f"least must be a lower bound on {method}")
        return value

    def _ask(self, method: str, arguments: tuple[int, ...], lowest: int = 0) -> int:
        """A huge price counts as MAX_PRICE: the search asks about sorters of any size."""
        value = getattr(self._price, method)(*arguments)
        if isinstance(value, float) and (value >= MAX_PRICE or value.is_integer()):
            value = int(min(value, MAX_PRICE))
        if not hasattr(value, "__index__") or value < lowest:
            rule = f"it must be a whole number of at least {lowest} (scale a fraction up)"
            raise self._error(f"{method}{arguments} is {value!r}", rule)
        return min(int(value), MAX_PRICE)

    def _error(self, cause: str, rule: str) -> PriceError:
        return PriceError(f"{type(self._price).__name__}.{cause}: {rule}")


def checked_price(cost: "str | Price") -> Price:
    """The price that `cost` names or is. Only ours and compiled ones are trusted."""
    price = price_of(cost)
    kind = type(price)
    if kind.__flags__ & _IS_INTERPRETED and not kind.__module__.startswith("optbase."):
        return CheckedPrice(price)
    return price


def checked_cost(cost: int, price: Price) -> int:
    """That of a whole base, in which no price may have been cut down."""
    if cost >= MAX_PRICE and isinstance(price, CheckedPrice):
        raise PriceError("the cost of a base must be below 2^55: scale the prices down")
    return cost
