"""Ratios between two configurations, with confidence intervals. Instances are the unit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from statistics import fmean, geometric_mean, stdev

from optbase.compare.runs import Run

TIME_RULE = (
    "An unsolved run counts as the time limit, and a pair in which neither run is solved is "
    "left out."
)
INTERVAL_RULE = "Ratios are geometric means over instances, with 95% intervals by Student's t."

_CONFIDENCE = 0.95
_LEAST_SECONDS = 1e-6  # the solver reports no less

Pair = tuple[Run, Run]
"""On the same input: a run, and the one that it is measured against."""


@dataclass(frozen=True)
class Ratio:
    mean: Decimal
    interval: tuple[Decimal, Decimal] | None  # rounded outward; one instance gives none
    instances: int

    @property
    def shows_difference(self) -> bool:
        return self.interval is not None and not self.interval[0] <= 1 <= self.interval[1]

    def __str__(self) -> str:
        bounds = " ({:,f} to {:,f})".format(*self.interval) if self.interval else ""
        return f"{self.mean:,f}{bounds}"


def mean_ratio(ratios: Iterable[float | None]) -> Ratio | None:
    """Of one ratio for each instance, or None for an instance that gives none."""
    logs = [math.log(ratio) for ratio in ratios if ratio is not None]
    if not logs:
        return None
    mean, interval = fmean(logs), None
    if len(logs) > 1:
        margin = student_quantile(len(logs) - 1) * stdev(logs) / math.sqrt(len(logs))
        interval = _rounded(mean - margin, ROUND_FLOOR), _rounded(mean + margin, ROUND_CEILING)
    return Ratio(_rounded(mean, ROUND_HALF_EVEN), interval, len(logs))


def _rounded(log: float, direction: str) -> Decimal:
    """To two decimals, or to two digits if it is small."""
    number = Decimal(f"{math.exp(log):.12g}")
    places = max(2, 1 - number.adjusted())
    return number.quantize(Decimal(1).scaleb(-places), direction, Context(prec=400))


def student_quantile(freedom: int) -> float:
    """The t within which Student's distribution has 95% of its mass, on both sides of 0."""

    def mass(angle: float) -> float:
        """Within sqrt(freedom) tan(angle): a finite series in the angle's cosine."""
        odd = freedom % 2
        term, total = math.cos(angle) ** odd, 0.0
        for power in range(odd, freedom - 1, 2):
            total += term
            term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
        return (angle + math.sin(angle) * total) * 2 / math.pi if odd else math.sin(angle) * total

    low, high = 0.0, math.pi / 2
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if mass(middle) < _CONFIDENCE else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def time_ratio(pairs: Iterable[Pair], limit: float) -> float | None:
    """Over the shuffles of one instance, by TIME_RULE."""

    def time(run: Run) -> float:
        return max(run.time, _LEAST_SECONDS) if run.solved else limit

    return _mean([time(a) / time(b) for a, b in pairs if a.solved or b.solved])


def search_ratio(pairs: Iterable[Pair]) -> float | None:
    """Over the shuffles of one instance on which both runs searched."""
    seconds = ((a.search_seconds, b.search_seconds) for a, b in pairs)
    return _mean([a / b for a, b in seconds if a and b])


def clause_ratio(pairs: Iterable[Pair]) -> float | None:
    """Of the exported CNFs of one instance."""
    sizes = ((a.clauses, b.clauses) for a, b in pairs if a.has_size and b.has_size)
    return _mean([a / b for a, b in sizes if a and b])


def _mean(ratios: list[float]) -> float | None:
    return geometric_mean(ratios) if ratios else None
