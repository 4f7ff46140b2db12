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
        sums, cost, proof = (yield from odd_sums(residual)), 0, None
        if shared.proof and sums:
            from optbase.proof.linear.parity import OddSums

            proof = OddSums(shared.proof, residual.problem, sums)
        for number, (literals, _) in enumerate(sums):
            is_disjoint = used.isdisjoint(literals)
            step = proof.step(number) if proof and (is_disjoint or len(literals) == 1) else 0
            if not literals:
                shared.exhaust()
            elif is_disjoint:
                used.update(literals)
                least = min([residual.costs[literal] for literal in literals])
                cost += least
                bound = proof.bound(step, residual.step * least) if proof else 0
                shared.raise_bound(residual.value(cost), bound)
            if len(literals) == 1 and not shared.settled:
                shared.fix(literals[0], step)
            yield 100 + 10 * len(literals)

    def share(self) -> float:
        return PARITY_PRIORITY
