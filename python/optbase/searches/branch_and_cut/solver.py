"""One run of branch and cut after another, each on what the last has left of the problem."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.lp.formulation import Formulation
from optbase.lp.parity import odd_sums
from optbase.lp.program import LinearProgram
from optbase.lp.residual import is_small_enough, propagate, read_ranges, residual_of
from optbase.problem.problem import Problem
from optbase.searches.branch_and_cut.run import Run
from optbase.tuning import CUT_ROUNDS, MANY_ROWS, ROOT_CHANCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.residual import Range
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


class MipSolver:
    """Whoever needs its results may take its `steps`, which end when it gives up."""

    def __init__(self, shared: Shared, cut_rounds: int = CUT_ROUNDS) -> None:
        self.shared, self.cut_rounds = shared, cut_rounds
        self.run: Run | None = None
        self.steps = self.solve()

    def synchronise(self) -> None:
        if self.run:
            self.run.synchronise()

    def priority(self) -> float:
        """The odds that it ends the search, less for many rows, which slow every pivot down."""
        chance = self.run.chance() if self.run else ROOT_CHANCE
        chance /= 1 + (len(self.shared.problem.constraints) / MANY_ROWS) ** 3
        return chance / (1 - chance)

    def solve(self) -> Steps[None]:
        shared = self.shared
        if not is_small_enough(shared.problem):
            return
        residual = yield from residual_of(shared)
        sums = (yield from odd_sums(residual)) if residual.costs else []
        cuts: list[Range] = [(each, [1] * len(each), 1, len(each)) for each, _ in sums if each]
        try:
            while True:
                form = Formulation(residual)
                yield from form.load(cuts)
                self.run = run = Run(LinearProgram(shared, form, cuts), self.cut_rounds)
                yield from run.search()
                yield run.lp.spent()
                kept = yield from propagate(shared, Problem(shared.problem.variables, run.cuts()))
                cuts = yield from read_ranges(kept.constraints)
                residual = yield from residual_of(shared)
        except OutOfRoomError:
            self.run = None
