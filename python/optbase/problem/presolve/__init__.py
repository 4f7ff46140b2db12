"""Presolve, in exact arithmetic, after Achterberg, Bixby, Gu, Rothberg and Weninger (2020).

Each round decides on one reading of the problem, and ends with the normaliser, which propagates,
tightens coefficients and joins parallel rows. Variables keep their numbers. Under a proof only the
reductions that keep every solution are made (docs/proofs.md).
"""

from optbase.problem.cliques import Cliques
from optbase.problem.normalise import normalise
from optbase.problem.presolve.columns import fix_dominated_columns, fix_dually
from optbase.problem.presolve.matrix import Matrix
from optbase.problem.presolve.probing import Prober
from optbase.problem.presolve.rows import drop_dominated_rows, find_doubletons
from optbase.problem.presolve.substitution import Definitions, absorb_singletons
from optbase.problem.problem import Problem
from optbase.problem.store import Store
from optbase.tuning import (
    LEAST_PRESOLVE_GAIN,
    TURN,
    VISITS_PER_WORK,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

REDUCTIONS = (
    *("components", "probed", "equivalent", "dual_fixed", "dominated_columns", "singletons"),
    *("dominated_rows", "clique_rows"),
)


class Presolve:
    """`problem` has the optimum of the given one. `definitions` map its models back.

    `counts` has the work, how many variables or rows each reduction removed, and those in all.
    """

    def __init__(self, problem: Problem, fixed: list[int], allowance: int) -> None:
        """The literals of `fixed` are taken to be true. It does about `allowance` work at most."""
        self.problem = normalise(problem, fixed) if fixed else problem
        self.definitions = Definitions()
        self.counts = counts = dict.fromkeys(("work", *REDUCTIONS), 0)
        self._allowance, self._defined = allowance, set[int]()
        counts["work"], known = self._work_of_a_round() // 3 * bool(fixed), len(self.problem.fixed)
        if not self.problem.refuted:
            self._merge_cliques()
        probes = True
        while not self.problem.refuted and self._work_of_a_round() < self._left():
            size = self.problem.constraints.terms
            self._round(probes)
            if self.problem.constraints.terms >= size * (1 - LEAST_PRESOLVE_GAIN):
                break
            probes = False
        counts["variables"] = len(self.problem.fixed) - known
        counts["rows"] = max(0, len(problem.constraints) - len(self.problem.constraints))
        fixed, defined = self.problem.fixed, self._defined
        self.problem.fixed = [literal for literal in fixed if abs(literal) not in defined]

    def _left(self) -> int:
        return self._allowance - self.counts["work"]

    def _work_of_a_round(self) -> int:
        """Without its searches."""
        problem = self.problem
        return 12 * problem.constraints.terms + 6 * problem.variables + 10 * len(problem.fixed)

    def _round(self, probes: bool) -> None:
        counts, matrix = self.counts, Matrix(self.problem)
        share = (self._left() - self._work_of_a_round()) * VISITS_PER_WORK // 4

        def reduce(name: str, reduction: "Callable[[], object]") -> None:
            matrix.allowance = matrix.visits + share
            fixed, dropped = len(matrix.fixed), matrix.dropped
            reduction()
            counts[name] += (
                matrix.dropped - dropped if "rows" in name else len(matrix.fixed) - fixed
            )

        prober, may_lose_solutions = Prober(matrix), self.problem.origin is None
        if may_lose_solutions:
            reduce("components", prober.solve_components)
        if probes:
            reduce("probed", prober.probe)
        find_doubletons(matrix)
        reduce("dominated_rows", lambda: drop_dominated_rows(matrix))
        if may_lose_solutions:
            reduce("dual_fixed", lambda: fix_dually(matrix))
            reduce("dominated_columns", lambda: fix_dominated_columns(matrix))
        widened, gone = Store(), []
        if may_lose_solutions and not matrix.equivalences:  # which might add to a singleton's rows
            matrix.allowance = matrix.visits + share
            gone = absorb_singletons(matrix, self.definitions, widened)
        counts["work"] += matrix.visits // VISITS_PER_WORK
        counts["singletons"] += len(gone)
        counts["equivalent"] += matrix.equivalences
        if matrix.fixed or matrix.dropped or matrix.equivalences:
            self._apply(matrix, widened, gone)

    def _apply(self, matrix: Matrix, added: Store, gone: list[int]) -> None:
        """A variable that is defined is fixed at any value until the end, to be passed over."""
        problem, replaced = self.problem, matrix.replaced()
        for variable, literal in zip(replaced, matrix.substituted(replaced), strict=True):
            self.definitions.define(-variable, [literal], [1], 1)
        self._defined.update(replaced, map(abs, gone))
        literals, costs = problem.objective
        objective = matrix.substituted(literals), costs
        rest = Problem(problem.variables, matrix.rest(added), objective, problem.offset)
        if origin := problem.origin:
            for clause in matrix.clauses or ():
                origin.writer.unit(clause[0]) if len(clause) == 1 else origin.writer.clause(clause)
            rest.origin = origin.substituted(rest, matrix.kept_rows(), matrix.substituted)
        self.counts["work"] += self._work_of_a_round() // 2 + 100 * len(replaced)
        self.problem = normalise(
            rest, [*problem.fixed, *matrix.substituted(matrix.fixed), *replaced, *gone]
        )

    def _merge_cliques(self) -> None:
        problem, store = self.problem, self.problem.constraints
        cliques = Cliques(store, problem.variables)
        while 2 * self._left() > self._allowance and (work := cliques.search(TURN // 10)):
            self.counts["work"] += work
        merged = cliques.merged(problem)
        if len(merged.constraints) < len(store):
            self.counts["clique_rows"] = len(store) - len(merged.constraints)
            self.counts["work"] += 5 * merged.constraints.terms
            self.problem = normalise(merged)
