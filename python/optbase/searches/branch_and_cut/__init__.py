"""Branch and cut on the linear relaxation."""

from __future__ import annotations

from optbase.searches.branch_and_cut.solver import MipSolver
from optbase.searches.search import StepwiseSearch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


class BranchAndCut(StepwiseSearch):
    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self.mip = shared.mip = shared.mip or MipSolver(shared)

    def synchronise(self) -> None:
        self.mip.synchronise()

    def steps(self) -> Steps[None]:
        yield from self.mip.steps

    def share(self) -> float:
        return self.mip.priority()
