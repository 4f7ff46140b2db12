"""Core-guided search: OLL (Morgado, Dodaro and Marques-Silva, 2014), with stratification.

If one of some literals must be true, their least weight moves into the lower bound, and a totalizer
over them charges that weight again for each further true one.
"""

from optbase.searches.oracle import SatSearch
from optbase.searches.totalizer import Totalizer
from optbase.tuning import (
    CORES_PRIORITY_WHEN_AHEAD,
    LONGEST_CORE_TO_SHRINK,
    WORK_TO_DROP_A_LITERAL,
    WORK_TO_SHRINK_A_CORE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.proof.sat.cores import Reformulation
    from optbase.proof.sat.trace import Clause
    from optbase.searches.search import Steps


class CoreGuided(SatSearch):
    """The objective is `_bound`, plus `_weights`, plus the outputs that `_totalizers` still owe."""

    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self.oracle.cores_tally = shared.tally
        self._weights: dict[int, int] = {}
        self._bound = 0
        # For the last output that a totalizer has put into `_weights`: (totalizer, count, weight).
        self._totalizers: dict[int, tuple[Totalizer, int, int]] = {}
        self._postponed: list[tuple[list[int], int]] = []
        self._proof: Reformulation | None = None
        self._refutation: Clause | None = None  # under a proof, of the latest core

    def share(self) -> float:
        return CORES_PRIORITY_WHEN_AHEAD if self.oracle.cores_lead() else super().share()

    def steps(self) -> "Steps[None]":
        oracle = self.oracle
        objective = yield from oracle.first_solution()
        if oracle.certified:
            from optbase.proof.sat.cores import Reformulation

            self._proof = Reformulation(oracle.certified)
        self._weights = weights = dict(objective.terms)
        self._bound = objective.constant
        stratum = max(weights.values(), default=1)
        while True:
            self._harden()
            oracle.follow_incumbent(forced=False)
            assumptions = [-literal for literal, weight in weights.items() if weight >= stratum]
            result = yield from oracle.solve(assumptions)
            if isinstance(result, list):
                self._refutation = oracle.refutation
                core = yield from self._shrink(result)
                self._reformulate([-assumption for assumption in core])
            elif result and self._postponed:
                self._count_postponed()
            elif result:
                lighter = [weight for weight in weights.values() if weight < stratum]
                stratum = (max(lighter, default=1) + 1) // 2
            yield 10 * len(weights)

    def _harden(self) -> None:
        gap = self.shared.cutoff - self._bound
        heavy = [literal for literal, weight in self._weights.items() if weight >= gap]
        if heavy and self._proof:
            self._proof.harden(heavy)
        self.oracle.cnf.add_units([-literal for literal in heavy])
        for literal in heavy:
            del self._weights[literal]
            self._totalizers.pop(literal, None)

    def _shrink(self, core: list[int]) -> "Steps[list[int]]":
        """Drops assumptions, lightest first, while that is quick to justify."""
        oracle = self.oracle
        if not oracle.cnf.engine.can_pause and len(core) > LONGEST_CORE_TO_SHRINK:
            return core
        needed: list[int] = []
        untried = sorted(core, key=lambda assumption: -self._weights[-assumption])
        end = self.shared.tally.work + WORK_TO_SHRINK_A_CORE
        while untried and len(needed) + len(untried) > 1 and self.shared.tally.work < end:
            assumption = untried.pop()
            oracle.follow_incumbent(forced=False)
            result = yield from oracle.solve(needed + untried, WORK_TO_DROP_A_LITERAL)
            if isinstance(result, list):
                used, self._refutation = set(result), oracle.refutation
                needed = [literal for literal in needed if literal in used]
                untried = [literal for literal in untried if literal in used]
            else:
                needed.append(assumption)
        return needed + untried

    def _reformulate(self, core: list[int]) -> None:
        least = min(self._weights[literal] for literal in core)
        self._bound += least
        step = self._proof.add(core, least, self._refutation) if self._proof else 0
        self.shared.raise_bound(self._bound, step)
        for literal in core:
            self._weights[literal] -= least
            if self._weights[literal] == 0:
                del self._weights[literal]
            if literal in self._totalizers:
                totalizer, count, weight = self._totalizers.pop(literal)
                self._charge(totalizer, count + 1, weight)
        # Totalizers wait until the literals that are left have a model: that finds disjoint cores.
        self._postponed.append((core, least))

    def _count_postponed(self) -> None:
        for core, weight in self._postponed:
            self.oracle.cnf.add_clauses([*core, 0], [self._proof.step(core) if self._proof else 0])
            self._charge(Totalizer(core), 2, weight)
        self._postponed.clear()

    def _charge(self, totalizer: Totalizer, count: int, weight: int) -> None:
        if count <= totalizer.size:
            if self._proof:
                output = self._proof.output(totalizer, count)
            else:
                output = totalizer.at_least(count, self.oracle.cnf)
            self._weights[output] = weight
            self._totalizers[output] = (totalizer, count, weight)
