"""The base for each constraint of a run: as the flags say, cached, and within an allowance."""

from optbase.base import optimal_base
from optbase.solving.host import BASE_PHASE, ENCODE_PHASE, Host

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Hashable

    from optbase.encoding import Clauses

# Steps for all the searches of a run: about 0.15 s. Each search may spend a share of what is
# left, so the first cannot starve the rest and thousands cannot add up to a stall.
_ALLOWANCE = 15_000_000
_SHARE = 4


class BaseChooser:
    def __init__(self, host: Host, radix_limit: int | None = None) -> None:
        self._host = host
        self._steps_left = _ALLOWANCE
        self._cache: dict[Hashable, tuple[int, ...]] = {}
        limits = [limit for limit in (radix_limit, host.settings.max_radix) if limit and limit > 0]
        self._max_radix = min(limits, default=None)

    def choose(self, coefficients: list[int], price: "Clauses | None" = None) -> tuple[int, ...]:
        """`price` is the cost `clauses` for the constraint at hand."""
        host, settings = self._host, self._host.settings
        if settings.cost != "clauses" or settings.algorithm is None:
            price = None
        key = (tuple(sorted(coefficients)), price and price.key)
        base = self._cache.get(key)
        if base is not None:
            host.count_base(cached=True, proved=True)
        elif settings.algorithm is None:
            base = host.fixed_base(key[0])
        else:
            base = self._search(coefficients, settings.algorithm, price)
        self._cache[key] = base
        return base

    def _search(
        self, coefficients: list[int], algorithm: str, price: "Clauses | None"
    ) -> tuple[int, ...]:
        host, settings = self._host, self._host.settings
        budget = settings.budget if settings.budget >= 0 else max(self._steps_left, 0) // _SHARE
        if price is None and settings.cost == "clauses":  # the classic encoding has no price
            from optbase.costs import resolve_cost

            cost = resolve_cost(coefficients, settings.cost, None)
        else:
            cost = price or settings.cost
        host.enter_phase(BASE_PHASE)
        result = optimal_base(
            coefficients,
            cost=cost,
            algorithm=algorithm,
            max_radix=self._max_radix,
            primes_only=bool(settings.primes_only),
            budget=budget,
        )
        host.enter_phase(ENCODE_PHASE)
        host.count_base(cached=False, proved=result.optimal)
        self._steps_left -= result.steps
        return result.base
