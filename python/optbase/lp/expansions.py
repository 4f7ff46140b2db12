"""Recognises integer variables that were written out in bits.

The linear relaxation cannot tell one spelling of a number from another, so branching on a bit
gains little. Slack numbers are taken out altogether, and the others are rounded as numbers.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.relaxation.reduction import TightRow

SHORTEST = 3  # bits of a number


class Slacks:
    """`rows` without the literals that serve only to take up the slack of one equality.

    Their weights must reach every sum up to their total, so a solution of `rows` always extends.
    """

    def __init__(self, rows: list[TightRow], costs: dict[int, int]) -> None:
        self.rows = rows
        self.removed: list[tuple[list[tuple[int, int]], list[tuple[int, int]], int]] = []
        if all(row[2] < row[3] for row in rows):
            return
        seen = {abs(literal) for literal in costs}
        shared = set(seen)
        for row in rows:
            variables = set(map(abs, row[0]))
            shared |= seen & variables
            seen |= variables
        private = seen - shared
        if private:
            widened = [self.widen(row, private) if row[2] == row[3] else row for row in rows]
            self.rows = [row for row in widened if row[2] > 0 or row[3] < sum(row[1])]

    def widen(self, row: TightRow, private: set[int]) -> TightRow:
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


def find_numbers(rows: list[TightRow], costs: dict[int, int]) -> list[list[int]]:
    """Runs of literals, each of which weighs twice the one before wherever they occur.

    This is a guess, made from a hash of each column. A wrong one costs time only.
    """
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
    owner: dict[int, int] = {}  # 0 where several literals have the hash
    for variable, value in hashes.items():
        value += costs.get(variable, 0) - costs.get(-variable, 0)
        owner[abs(value)] = 0 if abs(value) in owner else variable if value > 0 else -variable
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
