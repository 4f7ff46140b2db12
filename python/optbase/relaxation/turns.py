"""Runs the relaxations in slices of work, so that they can take turns with a SAT solver."""

from __future__ import annotations

from optbase.relaxation.knowledge import Knowledge

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from optbase.relaxation.knowledge import Row, Steps, Terms
    from optbase.relaxation.search import Searches

MAX_ROWS = 40_000
MAX_TERMS = 600_000
MANY_ROWS = 10_000  # halve the promise: reading them takes long, and each pivot too


class Progress:
    """What one turn found. A solution is *wanted* if it beats the cutoff and `solution`.

    solution: the value of each variable in a solution below the cutoff, or None.
    lower_bound: no solution below the cutoff has a smaller value.
    exhausted: no solution is wanted.
    fixed: literals newly proved to hold in every wanted solution.
    hint: literals that make good phases.
    work: the units spent.
    promise: from 0 (further turns do nothing) to 1 (they should finish the problem).
    """

    __slots__ = ("exhausted", "fixed", "hint", "lower_bound", "promise", "solution", "work")

    def __init__(self, known: Knowledge, work: int, promise: float) -> None:
        self.solution, known.solution = known.solution, None
        self.fixed, known.fixed = known.fixed, []
        self.hint, known.hint = known.hint, []
        self.lower_bound = min(known.lower_bound, known.cutoff)
        self.exhausted = known.exhausted
        self.work = work
        self.promise = promise


class Relaxation:
    """Minimises `objective`, (literals, weights), over the variables 1 to `variables`.

    A row is (literals, weights, lower, upper), where a bound is inclusive or None. Weights are
    positive, and a variable occurs at most once in a row and in the objective. Neither the rows
    nor the objective may change afterwards.
    """

    def __init__(self, variables: int, rows: Sequence[Row], objective: Terms) -> None:
        self._known = Knowledge(variables, rows, objective)
        self._steps = self._run()
        self._promise = 0.5
        self._searches: Searches | None = None

    def advance(self, work: int, cutoff: int | None = None, fixed: Iterable[int] = ()) -> Progress:
        """Go on for about `work` units (a million take some 10 ms), or to a better solution.

        Only solutions of a value below `cutoff` matter, and all of those satisfy `fixed`.
        """
        known = self._known
        if cutoff is not None:
            known.cutoff = min(known.cutoff, cutoff)
        for literal in fixed:
            known.fix(literal)
        known.fixed.clear()
        spent = 0
        while self._promise and spent < work and known.solution is None and not known.exhausted:
            spent += next(self._steps, 0) + known.work
            known.work = 0
        if self._searches and self._searches.current and self._promise:
            self._promise = self._searches.current.promise()
        if known.exhausted:
            self._steps.close()
        return Progress(known, spent, self._promise / (1 + (len(known.rows) / MANY_ROWS) ** 3))

    def _run(self) -> Steps[None]:
        rows = self._known.rows
        if len(rows) <= MAX_ROWS and sum([len(row[0]) for row in rows]) <= MAX_TERMS:
            yield from self._solve()
        self._promise = 0.0

    def _solve(self) -> Steps[None]:
        # Imported when their turn comes: many problems are done before all have had one.
        from optbase.relaxation.parity import add_parity_clauses
        from optbase.relaxation.reduction import reduce
        from optbase.relaxation.single_row import candidates, solve_row

        known = self._known
        problem = yield from reduce(known, known.rows)
        for row, share in candidates(problem):
            self._promise = 0.9 * share
            yield from solve_row(known, problem, row, share)
            yield 0
        yield from add_parity_clauses(known, problem)

        from optbase.relaxation.search import Searches

        self._searches = Searches(with_cores=True)
        yield from self._searches.solve(known, problem)
