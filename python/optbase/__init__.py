"""Optimal mixed-radix bases for encoding pseudo-Boolean constraints into SAT.

Names load on first use, because the solver imports this package on every start.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.base import Price, SearchResult, Sorter, binary_base, digits, sorters
    from optbase.costs import base_cost, optimal_base
    from optbase.encoding import Encoding, Objective, TooLargeError, encode
    from optbase.portfolio.api import Solver, solutions, solve
    from optbase.portfolio.result import Citation, Result

_HOMES = {
    "Price": "optbase.base",
    "SearchResult": "optbase.base",
    "Sorter": "optbase.base",
    "base_cost": "optbase.costs",
    "binary_base": "optbase.base",
    "digits": "optbase.base",
    "optimal_base": "optbase.costs",
    "sorters": "optbase.base",
    "Encoding": "optbase.encoding",
    "Objective": "optbase.encoding",
    "TooLargeError": "optbase.encoding",
    "encode": "optbase.encoding",
    "Citation": "optbase.portfolio.result",
    "Result": "optbase.portfolio.result",
    "Solver": "optbase.portfolio.api",
    "solutions": "optbase.portfolio.api",
    "solve": "optbase.portfolio.api",
}

__all__ = [
    "Citation",
    "Encoding",
    "Objective",
    "Price",
    "Result",
    "SearchResult",
    "Solver",
    "Sorter",
    "TooLargeError",
    "base_cost",
    "binary_base",
    "digits",
    "encode",
    "optimal_base",
    "solutions",
    "solve",
    "sorters",
]


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(__import__(_HOMES[name], fromlist=[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
