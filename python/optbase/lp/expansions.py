"""Recognises binary expansions: integer variables that were written out in bits.

The linear relaxation can make up for one bit with fractions of the others, so branching on a bit
gains little. Slack numbers are taken out altogether, and the others are rounded as numbers.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.lp.residual import Range
    from optbase.searches.search import Steps

SHORTEST = 3  # bits of a number


class Slacks:
    """Takes out the literals that serve only to take up the slack of one equality.

    Their weights must reach every sum up to their total, so a solution of the rest always extends.
    """

    def __init__(self) -> None:
        self.removed: list[tuple[list[tuple[int, int]], list[tuple[int, int]], int]] = []
        self.terms = 0  # of those rows
        self.dropped: set[int] = set()  # the places of the rows that then always hold

    def remove(self, rows: list[Range], costs: dict[int, int]) -> Steps[list[Range]]:
        if all(row[2] < row[3] for row in rows):
            return rows
        seen = {abs(literal) for literal in costs}
        shared = set(seen)
        for row in rows:
            variables = set(map(abs, row[0]))
            shared |= seen & variables
            seen |= variables
            yield 60 + 8 * len(variables)
        private, rest = seen - shared, []
        for place, row in enumerate(rows):
            if row[2] == row[3] and not private.isdisjoint(map(abs, row[0])):
                row = self.widen(row, private)
                yield 200 + 40 * len(row[0])
            if row[2] > 0 or row[3] < sum(row[1]):
                rest.append(row)
            else:
                self.dropped.add(place)
            yield 30 + 2 * len(row[0])
        return rest

    def widen(self, row: Range, private: set[int]) -> Range:
        literals, weights, target, _ = row
        slack, kept, reach = [], [], 0
        for weight, literal in sorted(zip(weights, literals, strict=True)):
            if abs(literal) in private and weight <= reach + 1:
                slack.append((weight, literal))
                reach += weight
            else:
                kept.append((weight, literal))
        if not slack:
            return row
        self.removed.append((slack[::-1], kept, target))
        self.terms += len(literals)
        weights = [weight for weight, _ in kept]
        return (
            [each for _, each in kept],
            weights,
            max(0, target - reach),
            min(target, sum(weights)),
        )

    def extend(self, true: set[int]) -> Iterator[int]:
        """The literals of the removed variables. A variable that `true` leaves out is false."""
        for slack, kept, target in self.removed:
            for weight, literal in kept:
                holds = (abs(literal) in true) == (literal > 0)
                target -= weight * holds
                yield literal if holds else -literal
            for weight, literal in slack:
                yield literal if weight <= target else -literal
                target -= weight * (weight <= target)


def find_numbers(rows: list[Range], costs: dict[int, int]) -> Steps[list[list[int]]]:
    """Runs of literals, each of which weighs twice the one before wherever they occur.

    This is a guess, made from a hash of each column. A wrong one costs time only.
    """
    yield sum([20 + 2 * len(row[0]) for row in rows])
    if all(max(row[1]) < 1 << SHORTEST - 1 for row in rows):
        return []
    # A row that has been saturated no longer shows the true weights.
    sums = [row[:2] for row in rows if row[3] < sum(row[1]) or max(row[1]) < row[2]]
    hashes: dict[int, int] = {}
    factor = 1
    for literals, weights in sums:
        factor = factor * 48271 % 2147483647
        for literal, weight in zip(literals, weights, strict=True):
            signed = factor * weight if literal > 0 else -factor * weight
            hashes[abs(literal)] = hashes.get(abs(literal), 0) + signed
        yield 30 + 20 * len(literals)
    owner: dict[int, int] = {}  # 0 where several literals have the hash
    for variable, value in hashes.items():
        value += costs.get(variable, 0) - costs.get(-variable, 0)
        owner[abs(value)] = 0 if abs(value) in owner else variable if value > 0 else -variable
    yield 50 * len(hashes)
    numbers = []
    for value in owner:
        if value and (value % 2 or not owner.get(value // 2)):
            bits = []
            while owner.get(value):
                bits.append(owner[value])
                value *= 2
            if len(bits) >= SHORTEST:
                numbers.append(bits)
    return numbers
