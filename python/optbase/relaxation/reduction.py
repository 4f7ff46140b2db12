"""The problem that is left once fixed literals are taken out, with its rows tightened.

Each step keeps the set of wanted solutions as it is.
"""

from __future__ import annotations

from math import gcd

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import TypeAlias

    from optbase.relaxation.knowledge import Knowledge, Row, Steps, Terms

    # 0 < lower <= upper <= sum(weights); a row with one side has upper == sum(weights).
    TightRow: TypeAlias = tuple[Sequence[int], Sequence[int], int, int]

PASSES = 3


class Reduced:
    """Minimise `offset + step * sum(costs[literal] * literal)` subject to `rows`."""

    def __init__(self, objective: Terms, true: set[int], rows: list[TightRow]) -> None:
        self.rows = rows
        self.offset = 0
        costs = {}
        for literal, weight in zip(*objective, strict=True):
            if literal in true:
                self.offset += weight
            elif -literal not in true:
                costs[literal] = weight
        self.step = gcd(*costs.values()) or 1
        self.costs = {literal: weight // self.step for literal, weight in costs.items()}

    def value(self, cost: int) -> int:
        """The objective's value for a sum of costs."""
        return self.offset + self.step * cost

    def allowance(self, cutoff: int) -> int:
        """The greatest sum of costs whose value is below `cutoff`."""
        return (cutoff - 1 - self.offset) // self.step


def shortfall(row: TightRow) -> tuple[dict[int, int], int]:
    """A row with one side as (costs, allowance): its false literals may weigh only so much."""
    literals, weights, lower, upper = row
    return {-each: weight for each, weight in zip(literals, weights, strict=True)}, upper - lower


def reduce(known: Knowledge, rows: Sequence[Row]) -> Steps[Reduced]:
    """Simplify `rows`. If they contradict each other, `known` ends up exhausted."""
    for _ in range(PASSES):
        true = set(known.true)  # a copy, since more may be fixed at any yield
        rows = tight = yield from tighten_all(known, true, rows)
        if len(known.true) - len(true) <= len(true) // 50:
            break
    problem = Reduced(known.objective, true, tight)
    known.raise_bound(problem.offset)
    if not tight:
        known.offer(())
    yield 0
    return problem


def tighten_all(known: Knowledge, true: set[int], rows: Sequence[Row]) -> Steps[list[TightRow]]:
    result = []
    for row in (yield from merge_parallel(true, rows)):
        tight = tighten(known, *row)
        if tight:
            result.append(tight)
        yield 250 + 8 * len(row[0])
    return result


def merge_parallel(true: set[int], rows: Sequence[Row]) -> Steps[list[TightRow]]:
    """Drop the fixed literals, and join the rows that then bound the same sum."""
    assigned = true | {-literal for literal in true}
    merged: dict[object, TightRow] = {}
    for row in rows:
        yield 450 + 24 * len(row[0])
        literals, weights, lower, upper = row
        total = sum(weights)
        lower = 0 if lower is None else lower
        upper = total if upper is None else upper
        if not assigned.isdisjoint(literals):
            terms = list(zip(literals, weights, strict=True))
            constant = sum([weight for literal, weight in terms if literal in true])
            literals = [literal for literal in literals if literal not in assigned]
            weights = [weight for literal, weight in terms if literal not in assigned]
            lower, upper, total = lower - constant, upper - constant, sum(weights)
        if literals and max(literals) < -min(literals):
            literals = [-literal for literal in literals]
            lower, upper = total - upper, total - lower
        key = frozenset(zip(literals, weights, strict=True))
        _, _, least, most = merged.get(key, ((), (), 0, total))
        merged[key] = literals, weights, max(lower, least), min(upper, most)
    return list(merged.values())


def tighten(
    known: Knowledge, literals: Sequence[int], weights: Sequence[int], lower: int, upper: int
) -> TightRow | None:
    """Saturate a row, divide it by its gcd and fix what it forces. None if nothing is left."""
    total = sum(weights)
    if lower > upper:
        known.exhaust()
        return None
    if lower == 0:
        if upper == total:
            return None
        literals, lower, upper = [-literal for literal in literals], total - upper, total
    if upper == total and max(weights) > lower:
        weights = [min(weight, lower) for weight in weights]
        upper = total = sum(weights)
    divisor = gcd(*weights)
    if divisor > 1:
        weights = [weight // divisor for weight in weights]
        return tighten(known, literals, weights, -(-lower // divisor), upper // divisor)
    if max(weights) > min(upper, total - lower):
        for literal, weight in zip(literals, weights, strict=True):
            if weight > upper:
                known.fix(-literal)
            if weight > total - lower:
                known.fix(literal)
    return literals, weights, lower, upper
