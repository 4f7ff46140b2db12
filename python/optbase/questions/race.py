"""Many questions of satisfiability about one problem.

One SAT engine keeps what it learns between them, and answers most. Where it is slow, the whole
portfolio starts on that question alone, and the two share the work until either has an answer.
"""

from optbase.portfolio.listener import SOLVE_TIMER
from optbase.problem.linearise import linearise
from optbase.problem.normalise import normalise
from optbase.tuning import (
    RACE_HALVINGS,
    RACE_HEAD_START,
    RACE_HEAD_START_PER_TERM,
    WORK_PER_PROPAGATION,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.portfolio.shared import Shared
    from optbase.problem.statements import Statements
    from optbase.questions.runner import Runner
    from optbase.sat.cnf import Cnf

GAVE_UP = "the searches that were named gave up without an answer"


class Race:
    """`work` is all that it has spent."""

    def __init__(self, runner: "Runner", statements: "Statements") -> None:
        self.problem = normalise(linearise(statements))
        self.work = 0
        self._runner, self._statements = runner, statements
        self._cnf: Cnf | None = None
        try:
            self._cnf = runner.cnf(self.problem)
        except ModuleNotFoundError:
            pass  # installed without CaDiCaL: the portfolio answers alone
        else:
            self._cnf.add_clauses([])  # this declares the variables
        self._terms = statements.terms
        self._counted: dict[str, int] = {}
        self._owed = 0  # the announced work of the next step of encoding, less what is paid
        self._losses = 0  # of the engine, in a row: each halves its head start

    def add_clause(self, literals: list[int]) -> None:
        """For the engine. A rival must have it too."""
        self._terms += len(literals)
        if self._cnf:
            self._cnf.add_clauses([*literals, 0])

    def follow(self, model: bytes) -> None:
        if self._cnf:
            self._cnf.engine.follow(model[: self._statements.used_variables], forced=False)

    def decide(
        self, assumptions: list[int], rival: "Callable[[], Statements]", worst: int | None = None
    ) -> bytes | list[int]:
        """A model with the assumptions, which has been checked, or some that cannot all hold.

        `rival()` states the same question. It may have an objective, with this `worst` value.
        """
        share = RACE_HEAD_START + RACE_HEAD_START_PER_TERM * self._terms
        answer = self._slice(assumptions, max(1, share >> self._losses))
        if answer is not None:
            return answer
        paid = 0

        def ends(shared: "Shared") -> bool:
            nonlocal answer, paid
            if shared.incumbent is None and not shared.exhausted and shared.work >= paid + share:
                # A search may announce far more than it will ever do.
                work, paid = min(shared.work - paid, 10 * share), shared.work
                answer = self._slice(assumptions, work)
            return answer is not None or shared.incumbent is not None

        shared = self._runner.run(rival(), ends, worst)
        self.work += shared.work
        self._losses = min(self._losses + 1, RACE_HALVINGS) if answer is None else 0
        if answer is None and shared.incumbent is not None:
            return shared.incumbent
        if answer is None and shared.exhausted:
            return assumptions
        while answer is None:  # the searches that were named have given up
            if not self._cnf:
                raise RuntimeError(GAVE_UP)
            answer = self._slice(assumptions, share)
        return answer

    def _slice(self, assumptions: list[int], work: int) -> bytes | list[int] | None:
        cnf, listener = self._cnf, self._runner.listener
        listener.poll()
        if cnf is None:
            return None
        engine, self._owed = cnf.engine, self._owed - work
        while not cnf.is_complete:
            if self._owed > 0:
                return None
            self._owed += cnf.step() or 0
        listener.switch_timer(SOLVE_TIMER)
        before = engine.counters()["propagations"]
        satisfiable = engine.solve(assumptions, work // WORK_PER_PROPAGATION, listener.poll)
        self.work += (engine.counters()["propagations"] - before) * WORK_PER_PROPAGATION
        self._runner.count(engine.counters(), self._counted)
        if not satisfiable:
            return None if satisfiable is None else engine.core()
        model = engine.model(self.problem.variables)
        if fault := self._statements.violation(model):
            raise RuntimeError(f"internal error: a model failed its check: {fault}")
        return model
