"""Mixed-radix bases, their costs, and the search for the cheapest (docs/search.md)."""

from optbase.base.mixed_radix import Sorter, base_cost, binary_base, digits, sorters
from optbase.base.price import COSTS, Price
from optbase.base.search import ALGORITHMS, DEFAULT_BUDGET, SearchResult, optimal_base

__all__ = [
    "ALGORITHMS",
    "COSTS",
    "DEFAULT_BUDGET",
    "Price",
    "SearchResult",
    "Sorter",
    "base_cost",
    "binary_base",
    "digits",
    "optimal_base",
    "sorters",
]
