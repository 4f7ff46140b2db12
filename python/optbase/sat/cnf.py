"""The CNF of a run, and the one owner of its variable numbers."""

from optbase.encoding import Choice, Encoder
from optbase.portfolio.listener import ENCODE_TIMER
from optbase.sat.bases import BaseChooser
from optbase.sat.groups import GroupedSum, Groups, group_of
from optbase.tuning import TURN, WORK_PER_CLAUSE, WORK_TO_PLAN_A_TERM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.encoding import EncodedObjective, ObjectivePlan, Plan
    from optbase.portfolio.listener import Listener
    from optbase.portfolio.options import Options
    from optbase.problem.problem import Problem
    from optbase.problem.store import Row
    from optbase.sat.engine import Engine


class Cnf:
    """Gives `engine` the clauses of normalised problems over the variables 1 to `variables`."""

    def __init__(
        self, engine: "Engine", variables: int, options: "Options", listener: "Listener"
    ) -> None:
        self.engine = engine
        self._options = options
        self._listener = listener
        choose_base = BaseChooser(options, listener).choose
        self._encoder = Encoder(
            variables, choose_base, exact=options.exact, smallest=options.smallest
        )
        self._groups: tuple[Problem, Groups] | None = None
        self._jobs: list[Iterator[int]] = []

    @property
    def variables(self) -> int:
        return self._encoder.top_id

    @property
    def is_complete(self) -> bool:
        """Whether the engine has all that was required."""
        return not self._jobs

    def new_variable(self) -> int:
        self._encoder.top_id += 1
        return self._encoder.top_id

    def add_clauses(self, literals: "bytes | list[int]") -> None:
        """Each clause ends with 0."""
        self.engine.add_clauses(literals, self.variables)

    def add_units(self, literals: list[int]) -> None:
        clauses = [0] * (2 * len(literals))
        clauses[::2] = literals
        self.add_clauses(clauses)

    def flush(self) -> int:
        """Gives the engine what the encoder has emitted, and returns the work of that."""
        clauses = self._encoder.take()
        self.add_clauses(clauses)
        return len(clauses) * WORK_PER_CLAUSE // 16  # a clause is about four words

    def require(self, problem: "Problem") -> None:
        """Has `step` encode the constraints of this problem."""
        self._jobs.append(self._encode(problem))

    def step(self) -> int | None:
        """Encodes a little more, and announces the work of the next step. None once all is done."""
        self._listener.switch_timer(ENCODE_TIMER)
        while self._jobs:
            work = next(self._jobs[0], None)
            if work is not None:
                return work
            del self._jobs[0]
        return None

    def complete(self, problem: "Problem", goal: int | None) -> None:
        """Takes every step at once, and encodes that the problem's objective is at most `goal`."""
        while self.step() is not None:
            pass
        if goal is not None and not problem.refuted:
            row = (*problem.objective, None, goal - problem.offset)
            self._add(self._plan(row, self._groups_of(problem), self._form(objective=True)), row)
            self.flush()

    def objective(self, problem: "Problem") -> GroupedSum:
        """The objective's value, with what the problem's at-most-one groups save."""
        terms = dict(zip(*problem.objective, strict=True))
        objective = self._groups_of(problem).regroup(terms)
        objective.constant += problem.offset
        return objective

    def plan_objective(self, objective: GroupedSum, upper: int) -> "ObjectivePlan":
        """For a sum that is bounded again and again, never above `upper`."""
        self._listener.switch_timer(ENCODE_TIMER)
        terms, room = objective.terms, upper - objective.constant
        form = self._form(objective=True)
        return self._encoder.plan_objective(
            terms, terms.values(), room, objective.groups, form=form
        )

    def add_objective(self, plan: "ObjectivePlan", terms: int) -> "EncodedObjective":
        self._listener.switch_timer(ENCODE_TIMER)
        objective = self._encoder.add_objective(plan)
        self.flush()
        self._encoder.forget()
        if plan.base:
            self._listener.sorters("objective", terms, plan.base)
        return objective

    def _encode(self, problem: "Problem") -> "Iterator[int]":
        if problem.refuted:  # some readers of DIMACS refuse the empty clause
            variable = self.new_variable()
            self.add_units([variable, -variable])
            return
        store = problem.constraints
        self.add_units(problem.fixed)
        clauses = store.clauses()
        yield len(clauses) * WORK_PER_CLAUSE // 32  # only to load them
        self.add_clauses(clauses)
        del clauses
        groups, form, work = self._groups_of(problem), self._form(objective=False), 0
        for row in map(store.row, store.non_clauses()):
            plan = self._plan(row, groups, form)
            work += len(row[0]) * WORK_TO_PLAN_A_TERM + plan.clauses * WORK_PER_CLAUSE
            if work >= TURN:
                self.flush()
                yield work
                work = 0
            self._add(plan, row)
        self.flush()
        self._encoder.forget()
        yield work

    def _form(self, objective: bool) -> "str | Choice":
        options = self._options
        form = options.objective_form if objective else options.form
        if form != "mixed":
            return form
        bias = options.objective_bias if objective else 1
        return Choice(options.bdd_threshold, options.sorter_threshold, bias)

    def _groups_of(self, problem: "Problem") -> Groups:
        if self._groups is None or self._groups[0] is not problem:
            store = problem.constraints
            self._groups = problem, Groups(map(store.row, store.non_clauses()), self._none_of)
        return self._groups[1]

    def _plan(self, row: "Row", groups: Groups, form: "str | Choice") -> "Plan":
        literals, coefficients, lower, upper = row
        # A row that states a group must not rely on one.
        if not groups or group_of(row) or (lower is not None and upper is not None):
            return self._encoder.plan(*row, form=form)
        if upper is None:
            literals, upper = [-literal for literal in literals], sum(coefficients) - (lower or 0)
        left = groups.regroup(dict(zip(literals, coefficients, strict=True)))
        terms, room = left.terms, upper - left.constant
        return self._encoder.plan(terms, terms.values(), None, room, left.groups, form=form)

    def _add(self, plan: "Plan", row: "Row") -> None:
        self._encoder.add(plan)
        if plan.base:
            self._listener.sorters("constraint", len(row[0]), plan.base)

    def _none_of(self, literals: list[int]) -> int:
        none = self.new_variable()
        clauses = [*literals, none, 0]
        if self._options.exact:
            clauses += [word for literal in literals for word in (-literal, -none, 0)]
        self.add_clauses(clauses)
        return none
