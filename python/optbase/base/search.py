"""The one entry to every search."""

from optbase.base.mixed_radix import multiset, whole_number
from optbase.base.price import Price, price_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

ALGORITHMS = ("hashbb", "bb", "dfshp")
DEFAULT_BUDGET = 300_000_000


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
    from optbase.base import bb, dfshp, hashbb
    from optbase.base.tree import Tree

    if algorithm not in ALGORITHMS:
        raise ValueError(f"unknown algorithm {algorithm!r}: choose from {', '.join(ALGORITHMS)}")
    if max_radix is not None:
        max_radix = whole_number(max_radix, "max_radix", 2)
    budget = DEFAULT_BUDGET if budget is None else whole_number(budget, "budget", 0)
    tree = Tree(multiset(coefficients), price_of(cost), max_radix, primes_only, budget)
    {"hashbb": hashbb, "bb": bb, "dfshp": dfshp}[algorithm].search(tree)
    return SearchResult(tree.best.base, int(tree.best.cost), not tree.exhausted, tree.steps)
