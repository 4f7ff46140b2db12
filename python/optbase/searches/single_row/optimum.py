"""Optimises over one row, by the method that suits it, and reports what follows for the problem."""

from __future__ import annotations

from optbase.lp.residual import read_range, shortfall
from optbase.searches.single_row.knapsack import meet, pack, reach
from optbase.searches.single_row.tables import MAX_BITS
from optbase.tuning import LARGEST_SUBSET_SUM, MOST_STATES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.residual import Range, Residual
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


def join_equalities(high: Range, low: Range) -> Range:
    """One equality with the solutions that the two have in common: they become its digits."""
    coefficients: dict[int, int] = {}
    target = 0
    for (literals, weights, bound, _), factor in ((high, sum(low[1]) + 1), (low, 1)):
        target += factor * bound
        for literal, weight in zip(literals, weights, strict=True):
            signed = factor * weight if literal > 0 else -factor * weight
            coefficients[abs(literal)] = coefficients.get(abs(literal), 0) + signed
            target += min(signed, 0)
    target -= sum([signed for signed in coefficients.values() if signed < 0])
    literals = [variable if signed > 0 else -variable for variable, signed in coefficients.items()]
    return literals, [abs(signed) for signed in coefficients.values()], target, target


class RowOptimum:
    """`ids` are those of one row, of equalities, or of two inequalities and no objective.

    In the last case the second serves as the objective, and gives the `prices`.
    """

    def __init__(self, shared: Shared, residual: Residual, ids: list[int], budget: int) -> None:
        self.shared, self.residual, self.ids, self.budget = shared, residual, ids, budget

    def solve(self) -> Steps[None]:
        shared, residual = self.shared, self.residual
        prices, allowance = residual.costs, residual.allowance(shared.cutoff)
        row = read_range(residual.constraints, self.ids[0])
        for constraint in self.ids[1:]:
            other = read_range(residual.constraints, constraint)
            if other[2] == other[3]:
                row = join_equalities(row, other)
            else:
                prices, allowance = shortfall(other)
            yield 30 * (len(row[0]) + len(other[0]))
        literals = row[0]
        if sum(row[1]) >> MAX_BITS - 2:
            return
        costs = [prices.get(each, 0) - prices.get(-each, 0) for each in literals]
        yield 30 * len(literals)
        chosen = yield from self.cheapest(row, costs)
        if chosen is None:
            shared.exhaust()
            return
        assignment = [each if item in chosen else -each for item, each in enumerate(literals)]
        if sum([prices.get(each, 0) for each in assignment]) > allowance:
            shared.exhaust()
            return
        cost = sum([residual.costs.get(each, 0) for each in assignment])
        shared.raise_bound(residual.value(cost))
        yield 50 * len(literals) + residual.constraints.terms // 5
        taken = set(map(abs, assignment))
        assignment += [-each for each in prices if abs(each) not in taken]
        if not shared.offer(shared.complete(assignment), guess=True):
            shared.hint = assignment

    def cheapest(self, row: Range, costs: list[int]) -> Steps[set[int] | None]:
        """The true terms of the row's cheapest solution, or None if no solution is improving."""
        _, weights, lower, upper = row
        total, items = sum(weights), list(range(len(weights)))
        largest = min(upper, total - lower)
        if upper == total > lower:
            dear = [item for item in items if costs[item] > 0]
            spared = yield from pack([weights[i] for i in dear], [costs[i] for i in dear], largest)
            return set(items) - {dear[place] for place in spared}
        bit_work, list_work = largest * (len(items) + 20) // 400, 8 << len(items) // 2
        bits_suit = largest <= LARGEST_SUBSET_SUM and bit_work < min(self.budget, list_work)
        if bits_suit and not any(costs):
            return (yield from reach(weights, items, lower, upper))
        return (yield from self.deepen(row, costs))

    def deepen(self, row: Range, costs: list[int]) -> Steps[set[int] | None]:
        """A small allowance keeps the lists short, so it starts at nothing and grows."""
        shared, residual = self.shared, self.residual
        _, weights, lower, upper = row
        cheap = {item for item, cost in enumerate(costs) if cost < 0}
        start = sum([weights[item] for item in cheap])
        changes = [-weight if item in cheap else weight for item, weight in enumerate(weights)]
        prices = [abs(cost) for cost in costs]
        allowance, limit = 0, min(MOST_STATES, self.budget // 20)
        while True:
            flips = yield from meet(changes, prices, lower - start, upper - start, allowance, limit)
            if flips is not None:
                return cheap ^ flips
            if allowance >= min(sum(prices), residual.allowance(shared.cutoff)):
                return None
            shared.raise_bound(residual.value(allowance + 1))
            if allowance < sum([price for price in prices if price <= allowance]):
                allowance *= 2
            else:
                allowance = min([price for price in prices if price > allowance])
            allowance = min(allowance, residual.allowance(shared.cutoff))
