"""Branch and cut: one run after another, each on what the last has left of the problem."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.lp.formulation import Formulation
from optbase.lp.parity import odd_sums
from optbase.lp.program import LinearProgram
from optbase.lp.residual import is_small_enough, propagate, read_ranges, residual_of
from optbase.problem.problem import Problem
from optbase.searches.branch_and_cut.run import Run
from optbase.searches.search import StepwiseSearch
from optbase.tuning import MANY_ROWS, MIP_FAVOUR, ROOT_CHANCE, SLOW_ROOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.lp.residual import Range, Residual
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


class BranchAndCut(StepwiseSearch):
    """While the problem is too large, it waits for a quarter of its variables to be fixed."""

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self._run: Run | None = None
        self._rows = len(shared.problem.constraints)
        self._awaited = 0  # fixed literals

    def is_ready(self) -> bool:
        return len(self.shared.fixed) >= self._awaited

    def synchronise(self) -> None:
        if run := self._run:
            run.synchronise()
            self.shared.relaxation_is_slow |= not run.has_root and run.lp.work > SLOW_ROOT

    def share(self) -> float:
        """By the odds that it ends the search; less for many rows, which slow every pivot down."""
        chance = self._run.chance() if self._run else ROOT_CHANCE
        chance /= 1 + (self._rows / MANY_ROWS) ** 3
        return MIP_FAVOUR * chance / (1 - chance)

    def steps(self) -> Steps[None]:
        shared = self.shared
        while True:
            residual = yield from residual_of(shared)
            if is_small_enough(residual.problem):
                try:
                    yield from self._solve(residual)
                except OutOfRoomError:
                    if self._run:
                        self._run.close()
                    self._run = None
            shared.relaxation_is_slow = True
            free = shared.problem.variables - len(shared.problem.fixed) - len(shared.fixed)
            self._awaited = len(shared.fixed) + free // 4 + 1
            yield 0

    def _solve(self, residual: Residual) -> Steps[None]:
        shared, proof = self.shared, self.shared.proof
        sums = (yield from odd_sums(residual)) if residual.costs else []
        sums = [each for each in sums if each[0]]
        cuts: list[Range] = [(each, [1] * len(each), 1, len(each)) for each, _ in sums]
        if proof:
            from optbase.proof.linear.parity import OddSums
            from optbase.proof.linear.sides import Sides

            given: Callable[[int, int], int] = OddSums(proof, residual.problem, sums).step
        while True:
            self._rows, form = len(residual.constraints), Formulation(residual, bool(proof))
            yield from form.load(cuts)
            sides = Sides(proof, form, given) if proof else None
            self._run = run = Run(LinearProgram(shared, form, cuts, sides), shared.cut_rounds)
            yield from run.search()
            yield run.lp.spent()
            kept = Problem(shared.problem.variables, run.cuts())
            if sides is not None:
                sides.adopt(kept, run.root_cuts)
            run.close()
            kept = yield from propagate(shared, kept)
            if kept.origin:
                given = kept.origin.step
            cuts = yield from read_ranges(kept.constraints)
            residual = yield from residual_of(shared)
