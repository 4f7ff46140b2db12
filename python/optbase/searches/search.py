"""What the scheduler asks of every search, after OR-tools' SubSolver."""

from optbase.tuning import (
    HEURISTIC_PATIENCE,
    IDLE_WORK_PER_TERM,
    LEAST_HEURISTIC_SHARE,
    WORK_OF_A_LONG_STALL,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias, TypeVar

    from optbase.portfolio.shared import Shared

    Result = TypeVar("Result")
    Steps: TypeAlias = Generator[int, None, Result]  # yields the work done since the last yield


class Search:
    """Reports what it finds through `shared`. It is never called once that is settled."""

    def __init__(self, shared: "Shared") -> None:
        self.shared = shared
        self.counted: dict[str, int] = {}  # what its tally has of `counters`

    def synchronise(self) -> None:
        """Takes in the incumbent, the lower bound and fixed literals, before each `run`."""

    def is_ready(self) -> bool:
        """False while it waits for what only another search can bring."""
        return True

    def run(self, work: int) -> int:
        """Goes on for about this much work, and returns what it spent.

        A search may announce work before it does it, so that the others can make it needless.
        """
        raise NotImplementedError

    def counters(self) -> dict[str, int]:
        """Those of `COUNTERS` that it has, over all its turns."""
        return {}

    def priority(self) -> float:
        """Its share of the work, relative to the others. 0 retires it."""
        raise NotImplementedError


class StepwiseSearch(Search):
    """A search that is written as a generator. It retires when the generator ends."""

    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self._steps: Steps[None] | None = self.steps()

    def steps(self) -> "Steps[None]":
        raise NotImplementedError

    def share(self) -> float:
        """The priority while steps are left."""
        raise NotImplementedError

    def run(self, work: int) -> int:
        shared, spent = self.shared, 0
        cutoff = shared.cutoff
        while self._steps and spent < work and shared.cutoff == cutoff and not shared.settled:
            step = next(self._steps, None)
            if step is None:
                self._steps = None
                break
            spent += step + 1  # no step is free, so no search can spin
            if not self.is_ready():
                break
        return spent

    def priority(self) -> float:
        return self.share() if self._steps else 0.0


class Heuristic(StepwiseSearch):
    """A search for solutions only. While it finds none its priority falls, at last to 0."""

    lasting_share = 0.0
    least_idle_work = 0  # before it retires

    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self._work = self._idle = 0
        self._size = shared.problem.constraints.terms + shared.problem.variables

    def run(self, work: int) -> int:
        cutoff = self.shared.cutoff
        spent = super().run(work)
        self._work += spent
        self._idle = 0 if self.shared.cutoff < cutoff else self._idle + spent
        return spent

    def share(self) -> float:
        useful = self._work - self._idle
        if self._idle > IDLE_WORK_PER_TERM * self._size + 10 * useful + self.least_idle_work:
            return 0.0
        patience = min(HEURISTIC_PATIENCE, 200 * self._size) + useful // 4
        least = LEAST_HEURISTIC_SHARE
        if self.shared.incumbent:  # the longer the bound stalls, the less likely is a proof
            stalled = self.shared.work - self.shared.work_at_progress
            least = min(self.lasting_share, least + stalled / WORK_OF_A_LONG_STALL)
        return max(least, 1 / (1 + self._idle / patience) ** 2)
