"""The best solution and the lower bound, which every search reads and improves."""

from optbase.solving.groups import with_positive_weights
from optbase.solving.host import Host, Problem


class Standing:
    """Values are those of `terms`, the objective with positive weights and no constant.

    Only a solution below `cutoff` is wanted. So any search may add a clause that all of those
    satisfy, and the run is over once `lower` meets `cutoff`.
    """

    def __init__(self, host: Host, problem: Problem) -> None:
        literals, weights, _, goal = problem.objective
        self._host = host
        self.terms, self._constant = with_positive_weights(literals, weights)
        total = sum(self.terms.values())
        self.lower = 0
        self.cutoff = 1 + (total if goal is None else min(total, goal - self._constant))
        self.best: bytes | None = None
        self._shown = 0

    @property
    def settled(self) -> bool:
        enough = self.best is not None and self._host.settings.first_solution
        return bool(enough) or self.lower >= self.cutoff

    def offer(self, model: bytes) -> None:
        """Keeps a model of the constraints if it is wanted."""
        value = sum(
            [
                weight
                for literal, weight in self.terms.items()
                if (model[literal - 1] if literal > 0 else not model[-literal - 1])
            ]
        )
        if value >= self.cutoff:
            return
        if value < self.lower:
            raise RuntimeError(f"a solution of value {value} is below the bound {self.lower}")
        self._host.found_solution(model)
        self.best, self.cutoff = model, value

    def raise_lower(self, bound: int) -> None:
        """No wanted solution is below `bound`."""
        self.lower = max(self.lower, min(bound, self.cutoff))

    def show_lower(self) -> None:
        if self._shown < self.lower < self.cutoff and self._host.settings.verbosity >= 1:
            self._shown = self.lower
            self._host.found_bound(self.lower + self._constant)
