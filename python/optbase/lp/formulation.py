"""The residual problem as rows over columns, narrow enough for the simplex method, and back."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.lp.expansions import Slacks, find_numbers
from optbase.lp.narrowing import Narrowing
from optbase.lp.residual import read_ranges, shortfall
from optbase.lp.sparse import Rows
from optbase.tuning import MOST_ACTIVE_ROWS, MOST_CUT_TERMS, MOST_CUTS, PLAIN_SUM_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from optbase.lp.residual import Range, Residual
    from optbase.searches.search import Steps


def stand_in(rows: list[Range]) -> Range | None:
    """The inequality that best serves as the objective of a problem without one."""
    weighted = [row for row in rows if row[3] == sum(row[1]) > row[2] > 1]
    return max(weighted, key=lambda row: len(row[0]) * min(2, max(row[1])), default=None)


class Formulation:
    """Column j is the literal `columns[j]` of the problem; its own literals are 2 * j + value.

    `costs` are those of the first columns, and may sum to `allowance`; row 0 is their narrowing,
    `objective`. `sources` has for each row the residual constraint that it was made from. Of each
    row that has lost low bits, `narrow` has what is left and the divisor, and `wide` has both sides
    as (side, terms, slack).
    """

    def __init__(self, residual: Residual, has_proof: bool = False) -> None:
        self.residual, self.has_proof = residual, has_proof
        self.code: dict[int, int] = {}
        self.narrow: dict[int, tuple[Range, int]] = {}
        self.wide: list[tuple[int, list[tuple[int, int]], int]] = []

    def load(self, cuts: list[Range]) -> Steps[None]:
        """Fill `rows`, with room left for these cuts and more."""
        rows = yield from read_ranges(self.residual.constraints)
        if sum([row[2] == row[3] for row in rows]) > MOST_ACTIVE_ROWS:
            raise OutOfRoomError
        costs = self.residual.costs
        self.allowance = sum(costs.values())
        self.goal = None if costs else stand_in(rows)
        sources, first = list(range(len(rows))), -1
        if self.goal:
            costs, self.allowance = shortfall(self.goal)
            first = sources.pop(rows.index(self.goal))
            del rows[first]
        yield 30 * len(rows)
        self.slacks = Slacks()
        rows = yield from self.slacks.remove(rows, costs)
        dropped = self.slacks.dropped
        self.sources = [first, *[row for place, row in enumerate(sources) if place not in dropped]]
        yield from self.number_columns(rows, costs)
        numbers = yield from find_numbers(rows, costs)
        self.numbers = [[self.code[bit] for bit in bits] for bits in numbers]
        self.bits = {bit >> 1 for bits in self.numbers for bit in bits}

        width = len(self.columns)
        terms = len(costs) + sum([len(row[0]) for row in rows + cuts])
        room = 1 + len(rows) + len(cuts) + min(MOST_CUTS, 50 + 10 * width)
        self.rows = Rows(width, room, 2 * terms + min(MOST_CUT_TERMS, 20 * width * width))
        self.costs = list(costs.values())
        self.objective = Narrowing(self.costs, only_divides=self.has_proof)
        yield self.rows.term_room // 5 + 20 * len(costs)
        self.append(list(costs), self.objective.weights, 0, self.objective.at_most(self.allowance))
        yield 40 * len(costs)
        for row in rows:
            is_wide = sum(row[1]) >> PLAIN_SUM_BITS
            self.append(*(self.narrowed(row) if is_wide else row))
            yield (600 + 70 * len(row[0])) if is_wide else (200 + 25 * len(row[0]))

    def number_columns(self, rows: list[Range], costs: dict[int, int]) -> Steps[None]:
        used: set[int] = set()
        for row in rows:
            used.update(map(abs, row[0]))
            yield 30 + 4 * len(row[0])
        self.columns = [*costs, *sorted(used.difference(map(abs, costs)))]
        for column, literal in enumerate(self.columns):
            self.code[-literal], self.code[literal] = 2 * column, 2 * column + 1
            if column & 1023 == 1023:
                yield 30 * 1024

    def append(self, literals: list[int], weights: Sequence[int], lower: int, upper: int) -> int:
        terms = [(w, self.code[each]) for each, w in zip(literals, weights, strict=True) if w]
        return self.rows.append(terms, lower, upper)

    def narrowed(self, row: Range) -> Range:
        """The one that is appended next."""
        literals, weights, lower, upper = row
        narrow, place = Narrowing(weights, only_divides=self.has_proof), self.rows.count
        result = literals, list(narrow.weights), narrow.at_least(lower), narrow.at_most(upper)
        if narrow.lossy:
            self.narrow[place] = result, narrow.divisor
            terms = sorted(zip(weights, map(self.code.__getitem__, literals), strict=True))[::-1]
            self.wide.append((2 * place, terms, narrow.most - lower))
            self.wide.append((2 * place + 1, [(w, code ^ 1) for w, code in terms], upper))
        return ([], [], 1, 0) if result[2] > result[3] else result

    def value(self, cost: int) -> int:
        """A lower bound on the objective wherever row 0 is at least `cost`. Not for a `goal`."""
        return self.residual.value(self.objective.widen(cost))

    def decode(self, codes: Iterable[int]) -> list[int]:
        """The problem's literals for ours."""
        return [self.columns[code >> 1] * (1 if code & 1 else -1) for code in codes]

    def rounded(self, point: list[float]) -> list[int]:
        """The problem's literals near a point, whose binary expansions are rounded as numbers.

        A point that is whole stays as it is.
        """
        for bits in self.numbers:
            values = [point[bit >> 1] if bit & 1 else 1.0 - point[bit >> 1] for bit in bits]
            scaled = sum([round(x * 2**30) << place for place, x in enumerate(values)])
            number = scaled + 2**29 >> 30
            for place, bit in enumerate(bits):
                point[bit >> 1] = float(number >> place & 1 == bit & 1)
        literals = [each if x > 0.5 else -each for each, x in zip(self.columns, point, strict=True)]
        if self.slacks.removed:
            literals += self.slacks.extend(set(literals))
        return literals
