"""Looks for solutions among the columns of least reduced cost, with all others fixed.

Such a core is a problem of its own, and far smaller. Only its solutions reach the whole problem.
"""

from __future__ import annotations

from optbase.relaxation.knowledge import Knowledge
from optbase.relaxation.reduction import reduce

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.lp.linear import Linear
    from optbase.relaxation.knowledge import Steps
    from optbase.relaxation.reduction import Reduced

SMALLEST = 40  # columns beside the fractional ones
LARGEST = 0.4  # share of the free columns
SHARE = 0.15  # of the work, while it finds nothing


class Cores:
    """Searches ever larger cores around a solved root, by calling `solve` on them."""

    def __init__(
        self,
        linear: Linear,
        reduced: list[float],
        solve: Callable[[Knowledge, Reduced], Steps[None]],
    ) -> None:
        self.linear, self.solve = linear, solve
        settled = sorted(linear.settled(), key=lambda literal: abs(reduced[literal >> 1]))
        self.literals = linear.decode(settled)
        self.fractional = len(linear.fractional)
        linear.meter.ticks += 150 * len(settled)
        self.steps = self.search()
        self.work, self.credit = 0, 0.0

    def take_turn(self) -> Steps[None]:
        """Go on until the share of work is used up. Each solution earns more."""
        while self.work < SHARE * self.linear.work + self.credit:
            work = next(self.steps, None)
            if work is None:
                return
            self.work += work
            yield work

    def search(self) -> Steps[None]:
        known, size = self.linear.known, SMALLEST + self.fractional
        while size + self.fractional < LARGEST * len(self.literals):
            core = Knowledge(known.variables, known.rows, known.objective)
            core.cutoff = known.cutoff
            fixed = [each for each in self.literals[size:] if -each not in known.true]
            if known.best:
                fixed = [literal for literal in fixed if known.best[literal]]
            core.true = known.true | set(fixed)
            yield 10 * known.variables
            for work in self.solve_core(core):
                if core.solution:
                    values, core.solution = enumerate(core.solution, 1), None
                    known.offer([variable if value else -variable for variable, value in values])
                    self.credit = 1.5 * self.work
                core.cutoff = min(core.cutoff, known.cutoff)
                work, core.work = work + core.work, 0
                yield work
                if core.exhausted:
                    break
            size *= 3

    def solve_core(self, core: Knowledge) -> Steps[None]:
        problem = yield from reduce(core, self.linear.problem.rows)
        yield from self.solve(core, problem)
