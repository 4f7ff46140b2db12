"""Optimises over one row, by the method that suits it, and reports what follows for the problem."""

from __future__ import annotations

from optbase.lp.residual import read_range, shortfall
from optbase.searches.single_row.knapsack import meet, pack, reach
from optbase.searches.single_row.tables import MAX_BITS
from optbase.tuning import LARGEST_SUBSET_SUM, MOST_PROVED_TERMS, MOST_STATES, MOST_UNHINTED_TERMS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.residual import Range, Residual
    from optbase.portfolio.shared import Inequality, Shared
    from optbase.proof.proof import Proof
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

    In the last case the second serves as the objective, and gives the `prices`. The row is the sum
    of the others by their `factors`. Under a proof the tables give no bounds, and where they leave
    no improving solution a decision diagram has to show that again.
    """

    def __init__(self, shared: Shared, residual: Residual, ids: list[int], budget: int) -> None:
        self.shared, self.residual, self.ids, self.budget = shared, residual, ids, budget
        self.factors = {ids[0]: 1}

    def solve(self) -> Steps[None]:
        shared, residual = self.shared, self.residual
        prices, allowance = residual.costs, residual.allowance(shared.cutoff)
        row = read_range(residual.constraints, self.ids[0])
        for constraint in self.ids[1:]:
            other = read_range(residual.constraints, constraint)
            if other[2] == other[3]:
                row, radix = join_equalities(row, other), sum(other[1]) + 1
                self.factors = {each: radix * factor for each, factor in self.factors.items()}
                self.factors[constraint] = 1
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
            yield from self.exhaust(row)
            return
        assignment = [each if item in chosen else -each for item, each in enumerate(literals)]
        if sum([prices.get(each, 0) for each in assignment]) > allowance:
            yield from self.exhaust(row)
            return
        cost = sum([residual.costs.get(each, 0) for each in assignment])
        self.raise_bound(cost)
        yield 50 * len(literals) + residual.constraints.terms // 5
        taken = set(map(abs, assignment))
        assignment += [-each for each in prices if abs(each) not in taken]
        if not shared.offer(shared.complete(assignment), guess=True):
            shared.hint = assignment
        if shared.proof and cost > residual.allowance(shared.cutoff):
            yield 0  # it may have met a bound
            yield from self.exhaust(row)

    def raise_bound(self, cost: int) -> None:
        if not self.shared.proof:
            self.shared.raise_bound(self.residual.value(cost))

    def exhaust(self, row: Range) -> Steps[None]:
        """The row has no improving solution."""
        if proof := self.shared.proof:
            from optbase.proof.linear.diagram import DiagramProof
            from optbase.searches.single_row.diagram import Diagram

            inequalities, steps = self.inequalities(proof, row)
            diagram = Diagram(inequalities)
            yield 500 * len(row[0])
            most = MOST_UNHINTED_TERMS if proof.is_old else MOST_PROVED_TERMS
            if not (yield from diagram.refute(most)):
                return
            yield from DiagramProof(proof, diagram, steps).write()
        self.shared.exhaust()

    def inequalities(self, proof: Proof, row: Range) -> tuple[list[Inequality], list[int]]:
        """The row's sides, and then what limits the prices; and their steps."""
        from optbase.proof.linear.sides import side_of

        residual, problem = self.residual, self.residual.problem
        sides = (0, 1) if row[3] < sum(row[1]) or len(self.factors) > 1 else (0,)
        rows, steps = [side_of(row, side) for side in sides], []
        for side in sides:
            terms = [(proof.row(problem, each, side), y) for each, y in self.factors.items()]
            steps.append(proof.combine(terms))
        if len(self.factors) < len(self.ids):
            rows.append(side_of(read_range(residual.constraints, self.ids[1]), 0))
            steps.append(proof.row(problem, self.ids[1], 0))
        elif residual.costs or len(rows) == 1:
            costs, allowance = residual.costs, residual.allowance(self.shared.cutoff)
            rows.append(side_of((list(costs), list(costs.values()), 0, allowance), 1))
            steps.append(proof.combine([(proof.cutoff(problem), 1)], (), residual.step))
        return rows, steps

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
            self.raise_bound(allowance + 1)
            if allowance < sum([price for price in prices if price <= allowance]):
                allowance *= 2
            else:
                allowance = min([price for price in prices if price > allowance])
            allowance = min(allowance, residual.allowance(shared.cutoff))
