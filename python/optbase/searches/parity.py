"""Parity reasoning, at which both clause learning and the linear relaxation are weak."""

from __future__ import annotations

from optbase.lp.parity import odd_sums
from optbase.lp.residual import is_small_enough, residual_of
from optbase.searches.search import StepwiseSearch
from optbase.tuning import PARITY_PRIORITY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.search import Steps


class Parity(StepwiseSearch):
    def steps(self) -> Steps[None]:
        """An odd sum has a true literal, so disjoint ones each add their least cost."""
        shared = self.shared
        if not is_small_enough(shared.problem):
            return
        residual = yield from residual_of(shared)
        used: set[int] = set()
        disjoint, cost = [], 0
        for literals, equalities in (yield from odd_sums(residual)):
            if not literals:
                shared.exhaust(("parity", (residual, [equalities])))
            elif used.isdisjoint(literals):
                used.update(literals)
                disjoint.append(equalities)
                cost += min([residual.costs[literal] for literal in literals])
                shared.raise_bound(residual.value(cost), ("parity", (residual, disjoint)))
            if len(literals) == 1 and not shared.settled:
                shared.fix(literals[0], ("parity", (residual, [equalities])))
            yield 100 + 10 * len(literals)

    def share(self) -> float:
        return PARITY_PRIORITY
