"""The base for each constraint of a run: as the options say, cached, and within an allowance."""

from optbase.base import binary_base, optimal_base
from optbase.portfolio.listener import BASE_TIMER, ENCODE_TIMER
from optbase.tuning import BASE_ALLOWANCE, BASE_SHARE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable

    from optbase.encoding import Clauses
    from optbase.portfolio.listener import Listener
    from optbase.portfolio.options import Options


class BaseChooser:
    def __init__(
        self, options: "Options", listener: "Listener", radix_limit: int | None = None
    ) -> None:
        self._options = options
        self.listener = listener
        self._steps_left = BASE_ALLOWANCE
        self._cache: dict[Hashable, tuple[int, ...]] = {}
        self._max_radix = min(filter(None, (radix_limit, options.max_radix)), default=None)

    def choose(self, coefficients: list[int], price: "Clauses | None" = None) -> tuple[int, ...]:
        """`price` is the cost `clauses` for the constraint at hand."""
        method = self._options.base
        if isinstance(method, tuple):
            return method
        if method == "binary":
            return binary_base(coefficients)
        if self._options.cost != "clauses" or callable(method):
            price = None
        key = (tuple(sorted(coefficients)), price and price.key)
        base = self._cache.get(key)
        if base is not None:
            self.listener.base(cached=True, proved=True)
        elif callable(method):
            base = method(key[0])
            self.listener.base(cached=False, proved=True)
        else:
            base = self._search(coefficients, method, price)
        self._cache[key] = base
        return base

    def _search(
        self, coefficients: list[int], algorithm: str, price: "Clauses | None"
    ) -> tuple[int, ...]:
        options, listener = self._options, self.listener
        share = max(self._steps_left, 0) // BASE_SHARE
        if price is None and options.cost == "clauses":  # the classic encoding has no price
            from optbase.costs import resolve_cost

            cost = resolve_cost(coefficients, options.cost, None)
        else:
            cost = price or options.cost
        listener.switch_timer(BASE_TIMER)
        result = optimal_base(
            coefficients,
            cost=cost,
            algorithm=algorithm,
            max_radix=self._max_radix,
            primes_only=options.primes_only,
            budget=share if options.budget is None else options.budget,
        )
        listener.switch_timer(ENCODE_TIMER)
        listener.base(cached=False, proved=result.optimal)
        self._steps_left -= result.steps
        return result.base
