"""What the scheduler asks of every search, after OR-tools' SubSolver."""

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

    def synchronise(self) -> None:
        """Takes in the incumbent, the lower bound and fixed literals, before each `run`."""

    def run(self, work: int) -> int:
        """Goes on for about this much work, and returns what it spent.

        A search may announce work before it does it, so that the others can make it needless.
        """
        raise NotImplementedError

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
            else:
                spent += step + 1  # no step is free, so no search can spin
        return spent

    def priority(self) -> float:
        return self.share() if self._steps else 0.0
