"""Three exact methods for choosing items under one constraint on their weight."""

from __future__ import annotations

from optbase.relaxation.knowledge import TooLargeError
from optbase.relaxation.memory import Meter
from optbase.relaxation.tables import States, Sums

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.relaxation.knowledge import Steps

# Each method stays within about 500 MB.
MAX_SUM = 1_900_000_000
MAX_STATES = 2_500_000
MAX_TRACES = 12_000_000


def check_size(states: States, limit: int) -> None:
    if states.count > limit or states.traces > MAX_TRACES:
        raise TooLargeError


def pack(weights: Sequence[int], gains: Sequence[int], capacity: int) -> Steps[set[int]]:
    """The items of greatest gain within `capacity`. Weights and gains are positive.

    This is Pisinger's expanding core: start from the greedy packing, and reconsider the items
    outward from the first that did not fit, keeping the undominated states that may still win.
    """
    # Ratios of numbers below 2**61 that differ do so by more than 2**-128.
    order = sorted(range(len(weights)), key=lambda item: -((gains[item] << 128) // weights[item]))
    yield 60 * len(order)
    split = 0
    while split < len(order) and weights[order[split]] <= capacity:
        capacity -= weights[order[split]]
        split += 1
    inside, outside = order[:split], order[split:][::-1]
    meter = Meter()
    states = States(meter)
    while states.count and (inside or outside):
        for side, sign in ((outside, 1), (inside, -1)):
            if side:
                item = side.pop()
                states.branch(item, sign * weights[item], -sign * gains[item], True)
                add = (weights[outside[-1]], gains[outside[-1]]) if outside else (1, 0)
                drop = (weights[inside[-1]], gains[inside[-1]]) if inside else (0, 1)
                states.keep_promising(capacity, *add, *drop)
                check_size(states, MAX_STATES)
                yield meter.take()
                if not states.count:
                    break
    return set(order[:split]) ^ set(states.items(states.best_trace))


def reach(
    weights: Sequence[int], items: list[int], lower: int, upper: int
) -> Steps[set[int] | None]:
    """Some of `items` whose positive weights sum to within the bounds, or None.

    One bit set holds the sums of half the items, another the bounds less the sums of the other
    half. A common member splits the problem in two, so no table of choices is kept.
    """
    items = sorted([item for item in items if weights[item] <= upper], key=weights.__getitem__)
    total = sum([weights[item] for item in items])
    lower, upper = max(lower, 0), min(upper, total)
    if lower > upper:
        return None
    if lower == 0:
        return set()
    if total - lower < upper:
        others = yield from reach(weights, items, total - upper, total - lower)
        return None if others is None else set(items) - others
    meter = Meter()
    rising, falling = Sums(upper, meter), Sums(upper, meter)
    rising.fill(0, 0)
    falling.fill(lower, upper)
    for place, item in enumerate(items):
        (falling.subtract if place % 2 else rising.add)(weights[item])
        yield 60 + meter.take()
    middle = rising.common(falling)
    del rising, falling
    yield 300 + meter.take()
    if middle < 0:
        return None
    first = yield from reach(weights, items[::2], middle, middle)
    second = yield from reach(weights, items[1::2], lower - middle, upper - middle)
    assert first is not None and second is not None
    return first | second


def meet(
    weights: Sequence[int], costs: Sequence[int], lower: int, upper: int, allowance: int, limit: int
) -> Steps[set[int] | None]:
    """The cheapest items whose weights, of either sign, sum to within the bounds.

    Lists at most `limit` sums of each half of the items and joins the lists (Horowitz and Sahni).
    None if all such sets cost more than `allowance`. No cost is negative.
    """
    items = [item for item, cost in enumerate(costs) if cost <= allowance]
    items.sort(key=lambda item: (-costs[item], -abs(weights[item])))
    meter = Meter()
    halves = States(meter), States(meter)
    for parity, states in enumerate(halves):
        least = lower - sum([max(weights[item], 0) for item in items])
        most = upper - sum([min(weights[item], 0) for item in items])
        yield 60 * len(costs)
        for item in items[parity::2]:
            least += max(weights[item], 0)
            most += min(weights[item], 0)
            states.branch(item, weights[item], costs[item], False)
            states.keep_within(least, most, allowance)
            check_size(states, limit)
            yield meter.take()
            if not states.count:
                return None
    best = halves[0].join(halves[1], lower, upper)
    yield meter.take()
    return set(best[1]) if best and best[0] <= allowance else None
