"""Settles what doubles cannot, when the relaxation's optimum all but ties with the cutoff.

This is the iterative refinement of Gleixner, Steffy and Wolter (2016), for the duals alone. The
inequality of certificate.py is kept in integers of any size, for the costs as they were given.
Its reduced costs, magnified, become the costs of the simplex method, whose multipliers then
correct it. Each round gains some 40 bits.
"""

from __future__ import annotations

from optbase.lp.simplex import UNFINISHED
from optbase.tuning import PIVOTS_IN_A_STEP, REFINEMENT_PIVOTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.program import LinearProgram
    from optbase.searches.search import Steps

SCALE_BITS = 96  # below a unit of cost: enough for a row's 52 and a double's fraction
LARGEST_COST = 1e6  # of a variable that is far from entering the basis
FRACTION_BITS = 60


class Refinement:
    """`reduced[width + row]` is that of the row's slack: minus its multiplier, by its scale."""

    def __init__(self, lp: LinearProgram) -> None:
        self.lp, self.width = lp, lp.rows.width
        self.reduced = [cost << SCALE_BITS for cost in lp.form.costs]
        self.reduced += [0] * (self.width + lp.rows.count - len(self.reduced))
        self.multipliers: dict[int, int] = {}

    def solve(self, allowance: int) -> Steps[list[int] | None]:
        """Make the basis optimal for the exact costs. It is left with other costs.

        Returns literals that all solutions within `allowance` have, or None if there are none.
        """
        lp, reduced = self.lp, self.reduced
        end, last = lp.simplex.pivots + REFINEMENT_PIVOTS, 0
        while True:
            gap = (allowance << SCALE_BITS) - self.least()
            if gap < 0:
                return None
            sides = lp.basis.sides()
            error = sum([abs(reduced[j]) for j, sign in sides if sign * reduced[j] <= 0])
            if error <= max(gap >> 8, 1 << SCALE_BITS - 8) or (last and error > last >> 2):
                free = [j for j in range(self.width) if lp.domain.is_free(j)]
                return [2 * j + (reduced[j] < 0) for j in free if abs(reduced[j]) > gap]
            last, limit = error, error * int(LARGEST_COST)
            costs = {j: max(-limit, min(limit, reduced[j])) / error for j, _ in sides}
            lp.basis.replace_costs(dict.fromkeys(range(len(reduced)), 0.0) | costs)
            lp.meter.ticks += 250 * len(sides) + 100 * len(reduced)
            while lp.simplex.solve(float("inf"), PIVOTS_IN_A_STEP, False) == UNFINISHED:
                yield lp.spent()
                if lp.simplex.pivots > end:
                    break
            for row, dual in lp.basis.duals():
                self.add(row, int(dual * 2.0**FRACTION_BITS) * error >> FRACTION_BITS)
            yield lp.spent()

    def add(self, row: int, dual: int) -> None:
        """Add to a row's multiplier what `dual` is for the scaled row."""
        entries = self.lp.rows.entries(row)
        largest = abs(entries[0][1]) if entries else 1
        multiplier, reduced = dual // largest, self.reduced
        self.multipliers[row] = self.multipliers.get(row, 0) + multiplier
        reduced[self.width + row] -= multiplier * largest
        for column, coefficient in entries:
            reduced[column] -= multiplier * coefficient
        self.lp.meter.ticks += 500 + 50 * len(entries)

    def sides(self) -> list[tuple[int, int]]:
        """(side of the domain, multiplier) for each row that has one."""
        return [(2 * row + (y < 0), abs(y)) for row, y in self.multipliers.items()]

    def least(self) -> int:
        """The least scaled cost in the domain."""
        rows, is_true = self.lp.rows, self.lp.domain.is_true
        total = sum([y * rows.side(row, y > 0) for row, y in self.multipliers.items()])
        for column, reduced in enumerate(self.reduced[: self.width]):
            if is_true(2 * column + 1) if reduced > 0 else not is_true(2 * column):
                total += reduced
        return total
