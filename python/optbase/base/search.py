# cython: language_level=3, annotation_typing=False, auto_pickle=False
"""The one entry to every search."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.base.checked_price import checked_cost, checked_price
from optbase.base.kernel import Kernel
from optbase.base.mixed_radix import multiset, whole_number
from optbase.base.price import Price, price_of

if not cython.compiled:
    from optbase.base.simd import current_width

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

ALGORITHMS = ("hashbb", "bb", "dfshp")
DEFAULT_BUDGET = 300_000_000
"""Steps, of about 10 ns each."""

_MAX_BUDGET = 1 << 54
_idle: "list[Kernel]" = []


class SearchResult:
    """A base, its cost, whether no base within the limits is cheaper, and the steps spent."""

    def __init__(self, base: tuple[int, ...], cost: int, optimal: bool, steps: int) -> None:
        self.base = base
        self.cost = cost
        self.optimal = optimal
        self.steps = steps

    def __repr__(self) -> str:
        return (
            f"SearchResult(base={self.base}, cost={self.cost}, optimal={self.optimal}, "
            f"steps={self.steps})"
        )


def optimal_base(
    coefficients: "Iterable[int]",
    cost: "str | Price" = "sum_carry",
    algorithm: str = "hashbb",
    max_radix: "int | None" = None,
    primes_only: bool = False,
    budget: "int | None" = None,
) -> SearchResult:
    """The cheapest base for `coefficients`, or the best that `budget` steps find."""
    price, width = price_of(cost) if type(cost) is str else checked_price(cost), current_width()
    if max_radix is not None:
        max_radix = whole_number(max_radix, "max_radix", 2)
    if budget is None:
        budget = DEFAULT_BUDGET
    elif type(budget) is not int or not 0 <= budget <= _MAX_BUDGET:
        budget = min(whole_number(budget, "budget", 0), _MAX_BUDGET)
    if algorithm != "hashbb":
        return plain_search(coefficients, price, algorithm, max_radix, primes_only, budget)
    if not isinstance(coefficients, (list, tuple)):
        coefficients = list(coefficients)
    kernel = _idle.pop() if _idle else Kernel()
    kernel.run(coefficients, price, max_radix, primes_only, budget, width)
    if not price.measure:
        checked_cost(kernel.cost, price)
    result = SearchResult(kernel.base, kernel.cost, kernel.optimal, kernel.steps)
    if kernel.steps < 1 << 20:  # After a long search, give its memory back.
        _idle.append(kernel)
    return result


def plain_search(
    coefficients: "Iterable[int]",
    price: Price,
    algorithm: str,
    max_radix: "int | None" = None,
    primes_only: bool = False,
    budget: int = DEFAULT_BUDGET,
) -> SearchResult:
    """Run one of the paper's three algorithms as the paper states it."""
    if algorithm not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {algorithm!r}: choose from {', '.join(ALGORITHMS)}")
    from optbase.base import bb, dfshp, hashbb
    from optbase.base.tree import Tree

    tree = Tree(multiset(coefficients), price, max_radix, primes_only, budget)
    {"hashbb": hashbb, "bb": bb, "dfshp": dfshp}[algorithm].search(tree)
    cost = checked_cost(int(tree.best.cost), price)
    return SearchResult(tree.best.base, cost, not tree.exhausted, tree.steps)
