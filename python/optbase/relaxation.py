"""The searches that relax a problem, for a caller with its own solver (docs/relaxations.md)."""

from __future__ import annotations

from optbase.portfolio.scheduler import Scheduler
from optbase.portfolio.shared import Shared
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.problem.statements import Statements
from optbase.tuning import TURN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Terms = tuple[Sequence[int], Sequence[int]]
    Row = tuple[Sequence[int], Sequence[int], int | None, int | None]

__all__ = ["Progress", "Relaxation"]

_SEARCHES = ("single_row", "parity", "branch_and_cut", "large_neighbourhood")


class Progress:
    """What one turn found. A solution is *improving* if it beats the cutoff and `solution`.

    solution: the value of each variable in a solution below the cutoff, or None.
    lower_bound: no solution below the cutoff has a smaller value.
    exhausted: no solution is improving.
    fixed: literals newly proved to hold in every improving solution.
    hint: literals that make good phases.
    work: the units spent.
    promise: from 0 (further turns do nothing) to 1 (they should finish the problem).
    """

    __slots__ = ("exhausted", "fixed", "hint", "lower_bound", "promise", "solution", "work")

    solution: list[bool] | None
    lower_bound: int
    exhausted: bool
    fixed: list[int]
    hint: list[int]
    work: int
    promise: float


class Relaxation:
    """Minimises `objective`, (literals, weights), over the variables 1 to `variables`.

    A row is (literals, weights, lower, upper), where a bound is inclusive or None.
    """

    def __init__(self, variables: int, rows: Sequence[Row], objective: Terms) -> None:
        statements = Statements(variables)
        statements.minimise(*objective)
        for literals, weights, lower, upper in rows:
            for relation, bound in ((">=", lower), ("<=", upper)):
                if bound is not None:
                    statements.add(literals, weights, relation, bound)
        problem = normalise(linearise(statements))
        self._shared = Shared(statements, problem)
        self._scheduler = Scheduler(self._shared, _SEARCHES)
        self._unreported = list(problem.fixed)

    def advance(self, work: int, cutoff: int | None = None, fixed: Iterable[int] = ()) -> Progress:
        """Go on for about `work` units (a million take some 10 ms), or to a better solution.

        Only solutions of a value below `cutoff` matter, and all of those satisfy `fixed`.
        """
        shared, scheduler = self._shared, self._scheduler
        if cutoff is not None:
            shared.cutoff = min(shared.cutoff, cutoff)
        for literal in fixed:
            shared.fix(literal)
        known, incumbent, spent = len(shared.fixed), shared.incumbent, 0
        while spent < work and shared.incumbent is incumbent and not scheduler.finished:
            spent += scheduler.turn(min(TURN, work - spent))

        progress = Progress()
        model = None if shared.incumbent is incumbent else shared.incumbent
        progress.solution = None if model is None else list(map(bool, model))
        progress.lower_bound = min(shared.lower_bound, shared.cutoff)
        progress.exhausted, progress.work = shared.exhausted, spent
        progress.fixed, self._unreported = self._unreported + shared.fixed[known:], []
        progress.hint, shared.hint = shared.hint, []
        priority = scheduler.priority() or 1.0  # that of searches which are yet to start
        progress.promise = 0.0 if scheduler.finished else priority / (1 + priority)
        return progress
