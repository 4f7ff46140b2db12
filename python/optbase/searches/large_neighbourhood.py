"""Large neighbourhood search: fix most variables, and solve the rest as a sub-MIP.

As in RINS (Danna, Rothberg and Le Pape 2005), a variable is fixed only if the incumbent agrees
with the optimum of the root's relaxation. Of those, the ones of least reduced cost stay free, three
times as many after each neighbourhood that is searched to its end.
"""

from __future__ import annotations

from optbase.lp.residual import work_to_normalise
from optbase.portfolio.shared import Shared
from optbase.problem.normalise import normalise
from optbase.searches.branch_and_cut import BranchAndCut
from optbase.searches.branch_and_cut.solver import MipSolver
from optbase.tuning import (
    LARGEST_NEIGHBOURHOOD,
    NEIGHBOURHOOD_CUT_ROUNDS,
    NEIGHBOURHOOD_REWARD,
    NEIGHBOURHOOD_SHARE,
    SMALLEST_NEIGHBOURHOOD,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.branch_and_cut.run import Run
    from optbase.searches.search import Steps


class Neighbourhood(Shared):
    """The problem with more literals fixed. Of all that is found in it, only solutions get out."""

    def __init__(self, whole: Shared, literals: list[int]) -> None:
        problem = normalise(whole.problem, whole.fixed + literals)
        super().__init__(whole.statements, problem, seed=whole.seed)
        self.whole = whole
        self.synchronise()

    def synchronise(self) -> None:
        self.cutoff = min(self.cutoff, self.whole.cutoff)

    def offer(self, model: bytes, guess: bool = False, whole: bool = False) -> bool:
        improved = self.whole.offer(model, guess, whole)
        if improved:
            self.incumbent, self.cutoff = model, self.whole.cutoff
        return improved


class LargeNeighbourhood(BranchAndCut):
    """It shares the root with branch and cut, and helps to solve that until it is done."""

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self.neighbourhood: Neighbourhood | None = None
        self.work, self.credit = 0, 0.0

    def synchronise(self) -> None:
        super().synchronise()
        if self.neighbourhood:
            self.neighbourhood.synchronise()

    def share(self) -> float:
        """As much as the tree's while it is behind with its share, or has lately had success."""
        run = self.mip.run
        is_owed = run and run.tree and self.work < NEIGHBOURHOOD_SHARE * run.lp.work + self.credit
        return super().share() * (1 if is_owed else NEIGHBOURHOOD_SHARE)

    def steps(self) -> Steps[None]:
        searched = None
        for work in self.mip.steps:
            yield work
            run = self.mip.run
            if run and run.whole is not None and run is not searched:
                searched, self.work, self.credit = run, 0, 0.0
                yield from self.search_around(run, run.whole)
                if run is self.mip.run:
                    return

    def search_around(self, run: Run, whole: list[int]) -> Steps[None]:
        """Ends early if branch and cut restarts, since its next root will be a better guide."""
        shared, size = self.shared, SMALLEST_NEIGHBOURHOOD + run.fractional
        while size + run.fractional < LARGEST_NEIGHBOURHOOD * len(whole):
            fixed = set(shared.fixed)
            literals = [literal for literal in whole[size:] if -literal not in fixed]
            if best := shared.incumbent:
                literals = [each for each in literals if best[abs(each) - 1] == (each > 0)]
            yield 30 * len(whole) + work_to_normalise(shared.problem, literals)
            self.neighbourhood = part = Neighbourhood(shared, literals)
            steps, found = MipSolver(part, NEIGHBOURHOOD_CUT_ROUNDS).steps, None
            while not part.settled and (work := next(steps, None)) is not None:
                self.work += work
                if part.incumbent is not found:
                    found, self.credit = part.incumbent, NEIGHBOURHOOD_REWARD * self.work
                yield work
                if run is not self.mip.run:
                    break
            steps.close()  # which frees its memory at once
            if run is not self.mip.run:
                return
            size *= 3
