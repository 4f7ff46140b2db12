"""The linear relaxation of a problem that is too large for branch and cut, solved by HiGHS.

Its multipliers give a bound and fix literals by their reduced costs, which may leave a problem
that branch and cut can take. Its optimum guides the searches for solutions.
"""

from optbase.lp.multipliers import Underestimate, underestimate
from optbase.lp.residual import residual_of
from optbase.proof.linear import estimate as proving
from optbase.searches.search import StepwiseSearch
from optbase.tuning import HIGHS_PATIENCE, MANY_TERMS, WORK_TO_LOAD_HIGHS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.highs import HighsRelaxation
    from optbase.portfolio.shared import Shared
    from optbase.problem.problem import Problem
    from optbase.searches.search import Steps


class LinearRelaxation(StepwiseSearch):
    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self._work = 0
        self._cutoff: int | None = None  # for which it has fixed all that it can

    def is_ready(self) -> bool:
        return self.shared.relaxation_is_slow and self.shared.cutoff != self._cutoff

    def share(self) -> float:
        problem = self.shared.problem
        flat = 1 if problem.objective[0] else 0.25  # then it can only refute
        return flat / (1 + self._work / HIGHS_PATIENCE + problem.constraints.terms / MANY_TERMS)

    def run(self, work: int) -> int:
        spent = super().run(work)
        self._work += spent
        return spent

    def steps(self) -> "Steps[None]":
        shared = self.shared
        yield WORK_TO_LOAD_HIGHS + 10 * shared.problem.constraints.terms
        problem = (yield from residual_of(shared)).problem
        if not len(problem.constraints):
            return
        try:
            from optbase.lp.highs import HighsRelaxation
        except ImportError:  # as under a tight limit on address space; the others can do without
            return
        relaxation, goes_on = HighsRelaxation(problem), True
        while goes_on:
            goes_on = yield from relaxation.solve()
            estimate = yield from self._conclude(problem, relaxation, not goes_on)
        if estimate.scale and problem.objective[0]:
            yield from self._guide(problem, relaxation.values(), estimate)
            yield from self._fix(problem, estimate)

    def _conclude(
        self, problem: "Problem", lp: "HighsRelaxation", is_last: bool
    ) -> "Steps[Underestimate]":
        """Under a proof, the last one keeps its step."""
        shared, proof = self.shared, self.shared.proof
        estimate = underestimate(problem, lp.multipliers(), 0 if lp.is_infeasible else lp.unit)
        value = -(-estimate.constant // estimate.scale) if estimate.scale else shared.lower_bound
        if proof and (is_last or value > shared.lower_bound):
            proving.derive(proof, problem, estimate)
        if value > shared.lower_bound:
            shared.raise_bound(value, proving.bound(proof, problem, estimate) if proof else 0)
        elif not estimate.scale and estimate.constant > 0:
            shared.exhaust()
        if proof and not is_last:
            proof.discard(estimate.step)
        yield 20 * problem.variables + 100 * len(estimate.multipliers) + problem.constraints.terms
        return estimate

    def _guide(
        self, problem: "Problem", values: list[float], estimate: Underestimate
    ) -> "Steps[None]":
        shared, weights = self.shared, estimate.weights
        whole = [v if x > 0.5 else -v for v, x in enumerate(values, 1) if abs(x - 0.5) > 0.4999]
        fixed = set(map(abs, problem.fixed))
        whole = [literal for literal in whole if abs(literal) not in fixed]
        whole.sort(key=lambda literal: weights.get(-literal, 0))
        shared.guide = shared.hint = whole
        shared.underestimate = estimate
        if len(whole) + len(fixed) == len(values):
            shared.offer(shared.complete(whole), guess=True)
        yield 60 * len(values)

    def _fix(self, problem: "Problem", estimate: Underestimate) -> "Steps[None]":
        """Again at each new cutoff."""
        shared, weights = self.shared, estimate.weights
        rising, self._work = sorted(weights, key=weights.__getitem__), 0
        while rising:
            count, room = len(rising), estimate.room(shared.cutoff)
            fixes = weights[rising[-1]] > room
            step = proving.limit(shared.proof, problem, estimate) if shared.proof and fixes else 0
            while rising and weights[rising[-1]] > room and not shared.settled:
                shared.fix(-rising.pop())
            if shared.proof and step:
                shared.proof.retire([step])
            self._cutoff = shared.cutoff
            yield 100 * (1 + count - len(rising))
