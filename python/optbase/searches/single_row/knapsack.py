"""Three exact methods for choosing items under one constraint on their weight."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.memory import Meter
from optbase.searches.single_row.tables import States, Sums
from optbase.tuning import MOST_STATES, MOST_TABLE_WORDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.searches.search import Steps


def check_size(states: States, limit: int) -> None:
    if (
        states.count > min(limit, MOST_TABLE_WORDS // states.size)
        or states.traces > MOST_TABLE_WORDS
    ):
        raise OutOfRoomError


def pack(weights: Sequence[int], gains: Sequence[int], capacity: int) -> Steps[set[int]]:
    """The items of greatest gain within `capacity`. Weights and gains are positive.

    This is Pisinger's expanding core: start from the greedy packing, and reconsider the items
    outward from the first that did not fit, keeping the undominated states that may still win.
    """
    shift = 2 * max(weights, default=0).bit_length()  # unequal ratios differ in so many places
    order = sorted(range(len(weights)), key=lambda item: -((gains[item] << shift) // weights[item]))
    yield 60 * len(order)
    split = 0
    while split < len(order) and weights[order[split]] <= capacity:
        capacity -= weights[order[split]]
        split += 1
    inside, outside = order[:split], order[split:][::-1]
    meter = Meter()
    states, items = States(capacity + sum(weights), sum(gains), meter), []
    while states.count and (inside or outside):
        for side, sign in ((outside, 1), (inside, -1)):
            if side:
                item = side.pop()
                items.append(item)
                add = (weights[outside[-1]], gains[outside[-1]]) if outside else (1, 0)
                drop = (weights[inside[-1]], gains[inside[-1]]) if inside else (0, 1)
                states.keep_promising(capacity, add, drop)
                yield from states.branch(sign * weights[item], -sign * gains[item])
                check_size(states, MOST_STATES)
                if not states.count:
                    break
    return set(order[:split]) ^ {items[step] for step in states.steps(states.best_trace)}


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
    yield from rising.fill(0, 0)
    yield from falling.fill(lower, upper)
    for place, item in enumerate(items):
        yield from (falling.subtract if place % 2 else rising.add)(weights[item])
        yield 60 + meter.take()
    middle = yield from rising.common(falling)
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
    largest = abs(lower) + abs(upper) + sum(map(abs, weights))
    allowance = min(allowance, sum(costs))
    halves = States(largest, sum(costs), meter), States(largest, sum(costs), meter)
    for parity, states in enumerate(halves):
        least = lower - sum([max(weights[item], 0) for item in items])
        most = upper - sum([min(weights[item], 0) for item in items])
        yield 60 * len(costs)
        for item in items[parity::2]:
            least += max(weights[item], 0)
            most += min(weights[item], 0)
            states.keep_within(least, most, allowance)
            yield from states.branch(weights[item], costs[item])
            check_size(states, limit)
            if not states.count:
                return None
    first, second = halves
    first.keep_within(lower, upper, allowance)
    found = yield from first.join(second)
    yield meter.take()
    if not found:
        return None
    chosen = {items[2 * step] for step in first.steps(first.best_trace)}
    return chosen | {items[2 * step + 1] for step in second.steps(first.best_partner)}
