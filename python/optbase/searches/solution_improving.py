"""Solution-improving (SAT-UNSAT) search: ask the oracle for a solution below the incumbent.

The objective is encoded once, and each bound is a few assumptions. While solutions come easily the
bound leaps, twice as far each time and up to half the gap. Once they do not, it steps by one: near
the optimum, bisection would need several refutations that are each as hard as the last.
"""

from optbase.searches.oracle import SatSearch
from optbase.tuning import (
    IMPROVING_PRIORITY_BEHIND_CORES,
    WORK_BEFORE_OBJECTIVE,
    WORK_FOR_A_LEAP,
    WORK_PER_CLAUSE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.search import Steps


class SolutionImproving(SatSearch):
    def share(self) -> float:
        return IMPROVING_PRIORITY_BEHIND_CORES if self.oracle.cores_lead() else super().share()

    def steps(self) -> "Steps[None]":
        shared, oracle = self.shared, self.oracle
        objective = yield from oracle.first_solution()
        cnf, constant = oracle.cnf, objective.constant
        yield 0 if oracle.lead else WORK_BEFORE_OBJECTIVE * (oracle.searches - 1)
        plan = cnf.plan_objective(objective, shared.cutoff - 1)
        oracle.is_encoding = True
        yield plan.clauses * WORK_PER_CLAUSE
        encoded, oracle.is_encoding = cnf.add_objective(plan), False
        stride, cutoff = 1, None
        while True:
            if cutoff != shared.cutoff:
                cutoff = shared.cutoff
                encoded.tighten(cutoff - 1 - constant)
            stride = max(1, min(stride, (cutoff - shared.lower_bound) // 2))
            bound = cutoff - stride
            assumptions = encoded.at_most(bound - constant)
            if work := cnf.flush():
                yield work
            oracle.follow_incumbent(forced=True)
            before = oracle.spent
            result = yield from oracle.solve(assumptions, WORK_FOR_A_LEAP if stride > 1 else None)
            if isinstance(result, list):
                certified = oracle.certified
                step = certified.above(bound - constant, oracle.refutation) if certified else 0
                shared.raise_bound(bound + 1, step)
                yield 0
            elif result and shared.cutoff > bound:
                raise RuntimeError(f"internal error: a model is above the assumed bound {bound}")
            easy = result is True and oracle.spent - before < WORK_FOR_A_LEAP
            stride = 2 * (cutoff - shared.cutoff) if easy and cnf.engine.can_pause else 1
