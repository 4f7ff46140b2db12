"""The search and the costs of `optbase.base`, with the encoder's cost `clauses` added by name."""

from optbase import base as _base
from optbase.base import Price, SearchResult
from optbase.base.mixed_radix import multiset, whole_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

COSTS = (*_base.COSTS, "clauses")


def optimal_base(
    coefficients: "Iterable[int]",
    cost: str | Price = "sum_carry",
    algorithm: str = "hashbb",
    max_radix: int | None = None,
    primes_only: bool = False,
    budget: int | None = None,
    *,
    bound: int | None = None,
) -> SearchResult:
    """The cheapest base for `coefficients`, or the best that `budget` steps find.

    Zeros are ignored and signs dropped. `cost` is sum_digits, sum_carry, num_comp, a `Price`, or
    clauses: the encoder's estimate for "the sum reaches `bound`", by default just over half of it.
    `algorithm` is hashbb, bb or dfshp. A step takes about 10 ns.
    """
    if bound is not None or cost not in _base.COSTS:
        coefficients = list(coefficients)
        cost = resolve_cost(coefficients, cost, bound)
    return _base.optimal_base(coefficients, cost, algorithm, max_radix, primes_only, budget)


def base_cost(
    coefficients: "Iterable[int]",
    base: "Iterable[int]",
    cost: str | Price = "sum_carry",
    *,
    bound: int | None = None,
) -> int:
    """The cost of writing `coefficients` in `base`; `cost` and `bound` as for `optimal_base`."""
    coefficients = list(coefficients)
    return _base.base_cost(coefficients, base, resolve_cost(coefficients, cost, bound))


def find_price(text: str) -> str | Price:
    """The cost that a command line names. It may run the user's code. Raises ValueError."""
    place, _, name = text.rpartition(":")
    if text in COSTS:
        return text
    if not place or not name:
        raise ValueError(
            f"unknown cost {text!r}: choose from {', '.join(COSTS)}, FILE.py:CLASS or MODULE:CLASS"
        )
    from optbase.price_loading import load_price

    return load_price(place, name)


def resolve_cost(
    coefficients: "Iterable[int]", cost: str | Price, bound: int | None
) -> str | Price:
    """`cost` in a form that `optbase.base` takes."""
    if not isinstance(cost, Price) and cost not in COSTS:
        raise ValueError(f"unknown cost {cost!r}: choose from {', '.join(COSTS)}")
    if cost != "clauses":
        if bound is not None:
            raise ValueError("a bound applies only to the cost clauses")
        return cost
    from optbase.encoding import Clauses

    magnitudes = [value for value, count in multiset(coefficients) for _ in range(count)]
    total = sum(magnitudes)
    bound = total // 2 + 1 if bound is None else whole_number(bound, "the bound", 1)
    if bound > total:
        raise ValueError(f"the bound {bound} is above the sum of the coefficients, {total}")
    return Clauses(magnitudes, bound)
