"""The relaxation that keeps one row: its optimum bounds the problem's, and may solve it."""

from __future__ import annotations

from optbase.relaxation.knapsack import MAX_STATES, MAX_SUM, meet, pack, reach
from optbase.relaxation.knowledge import TooLargeError
from optbase.relaxation.reduction import shortfall
from optbase.relaxation.tables import MAX_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.relaxation.knowledge import Knowledge, Steps
    from optbase.relaxation.reduction import Reduced, TightRow

CANDIDATES = 2
MOST_WORK = 2_000_000_000


def candidates(problem: Reduced) -> list[tuple[TightRow, float]]:
    """The rows worth solving alone, each with the share of the problem that it stands for.

    Equalities are joined into one, as the digits of a number.
    """
    if is_knapsack_question(problem):
        return [(problem.rows[0], 1.0)]
    terms = sum([len(row[0]) for row in problem.rows])
    rows = [row for row in problem.rows if 20 * len(row[0]) >= terms]
    rows.sort(key=lambda row: (row[2] != row[3], -len(row[0])))
    found: list[tuple[TightRow, float]] = []
    for row in rows:
        share = len(row[0]) / terms
        if found and row[2] == row[3]:
            last, before = found.pop()
            row, share = join_equalities(last, row), share + before
        found.append((row, share))
    found.sort(key=lambda candidate: -candidate[1])
    return [(row, share) for row, share in found[:CANDIDATES] if share >= 0.25]


def is_knapsack_question(problem: Reduced) -> bool:
    """Whether it is just two inequalities, so that the second can serve as the objective."""
    if problem.costs or len(problem.rows) != 2:
        return False
    return all(lower < upper == sum(weights) for _, weights, lower, upper in problem.rows)


def join_equalities(high: TightRow, low: TightRow) -> TightRow:
    """One equality with the solutions that the two have in common."""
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


def solve_row(known: Knowledge, problem: Reduced, row: TightRow, share: float) -> Steps[None]:
    """Optimise over `row` alone, within work that falls steeply with its share of the problem."""
    budget = int(MOST_WORK * share**10)
    try:
        for work in optimise(known, problem, row, budget):
            yield work
            budget -= work
            if budget < 0:
                return
    except TooLargeError:
        return


def optimise(known: Knowledge, problem: Reduced, row: TightRow, budget: int) -> Steps[None]:
    literals, weights, lower, upper = row
    total = sum(weights)
    if total >> MAX_BITS - 2:
        return
    prices, allowance = problem.costs, problem.allowance(known.cutoff)
    if is_knapsack_question(problem):
        prices, allowance = shortfall(problem.rows[1])
    costs = [prices.get(each, 0) - prices.get(-each, 0) for each in literals]
    items = list(range(len(literals)))
    largest = min(upper, total - lower)
    bit_work = largest * (len(items) + 20) // 400
    yield 50 * len(items)
    chosen: set[int] | None
    if upper == total > lower:
        dear = [item for item in items if costs[item] > 0]
        spared = yield from pack([weights[i] for i in dear], [costs[i] for i in dear], largest)
        chosen = set(items) - {dear[place] for place in spared}
    elif not any(costs) and largest <= MAX_SUM and bit_work < min(budget, 8 << len(items) // 2):
        chosen = yield from reach(weights, items, lower, upper)
    else:
        chosen = yield from deepen(known, problem, row, costs, min(MAX_STATES, budget // 20))
    if chosen is None:
        known.exhaust()
        return
    assignment = [literals[item] if item in chosen else -literals[item] for item in items]
    known.raise_bound(problem.value(sum([problem.costs.get(each, 0) for each in assignment])))
    if sum([prices.get(each, 0) for each in assignment]) > allowance:
        known.exhaust()
        return
    taken = set(assignment)
    assignment += [-each for each in prices if each not in taken and -each not in taken]
    if not known.offer(assignment):
        known.hint = assignment


def deepen(
    known: Knowledge, problem: Reduced, row: TightRow, costs: list[int], limit: int
) -> Steps[set[int] | None]:
    """The true literals of the row's cheapest solution, or None if no solution is wanted.

    A small allowance keeps the lists short, so it starts at nothing and grows.
    """
    _, weights, lower, upper = row
    cheap = {item for item, cost in enumerate(costs) if cost < 0}
    start = sum([weights[item] for item in cheap])
    changes = [-weight if item in cheap else weight for item, weight in enumerate(weights)]
    prices = [abs(cost) for cost in costs]
    allowance = 0
    while True:
        flipped = yield from meet(changes, prices, lower - start, upper - start, allowance, limit)
        if flipped is not None:
            return cheap ^ flipped
        if allowance >= min(sum(prices), problem.allowance(known.cutoff)):
            return None
        known.raise_bound(problem.value(allowance + 1))
        if allowance < sum([price for price in prices if price <= allowance]):
            allowance *= 2
        else:
            allowance = min([price for price in prices if price > allowance])
        allowance = min(allowance, problem.allowance(known.cutoff))
