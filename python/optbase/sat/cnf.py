"""The CNF of a run, and the one owner of its variable numbers."""

from optbase.encoding import Choice, Encoder
from optbase.portfolio.listener import ENCODE_TIMER
from optbase.sat.groups import GroupedSum, Groups, group_sign
from optbase.tuning import (
    MOST_SHARED_GATES,
    TURN,
    WORK_PAID_BEFORE_PLANNING,
    WORK_PER_CLAUSE,
    WORK_TO_PLAN_A_TERM,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
    from typing import Any

    from optbase.encoding import Clauses, EncodedObjective, ObjectivePlan, Plan
    from optbase.encoding.template import Template
    from optbase.portfolio.listener import Listener, Sorters
    from optbase.portfolio.options import Options
    from optbase.problem.problem import Problem
    from optbase.problem.store import Row, Store
    from optbase.proof.proof import Proof
    from optbase.proof.sat.objective import CertifiedObjective
    from optbase.sat.bases import BaseChooser
    from optbase.sat.engine import Engine
    from optbase.sat.groups import Terms

    Bounded = EncodedObjective | CertifiedObjective
    GroupedRow = tuple[list[int], list[int], int | None, int | None, list[list[int]]]


class Cnf:
    """Gives `engine` the clauses of normalised problems over the variables 1 to `variables`."""

    def __init__(
        self, engine: "Engine", variables: int, options: "Options", listener: "Listener"
    ) -> None:
        self.engine = engine
        self._options = options
        self._listener = listener
        self._bases: BaseChooser | None = None
        self._encoder = self._new_encoder(
            variables,
            self._choose_base,
            exact=options.exact,
            smallest=options.smallest,
            rival_bases=options.leaves_the_base_open(),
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

    def report_to(self, listener: "Listener") -> None:
        self._listener = listener
        if self._bases:
            self._bases.listener = listener

    def new_variable(self) -> int:
        self._encoder.top_id += 1
        return self._encoder.top_id

    def add_clauses(self, literals: "bytes | list[int]", steps: "Sequence[int]" = ()) -> None:
        """Each clause ends with 0. A proof needs the step of each."""
        self.engine.add_clauses(literals, self.variables)

    def add_units(self, literals: list[int]) -> None:
        clauses = [0] * (2 * len(literals))
        clauses[::2] = literals
        self.add_clauses(clauses)

    def flush(self) -> int:
        """Gives the engine what the encoder has emitted, and returns the work of that."""
        clauses = self._encoder.take()
        self._load(clauses)
        return len(clauses) * WORK_PER_CLAUSE // 16  # a clause is about four words

    def solve(
        self, assumptions: list[int], propagations: int, poll: "Callable[[], None]"
    ) -> bool | None:
        return self.engine.solve(assumptions, propagations, poll)

    def refutation(self) -> int:
        """The proof's step for the empty clause, once the engine has found it."""
        return 0

    def step_of(self, literals: list[int]) -> int | None:
        """That for a unit or a binary clause that it has reported. None if it is not worth it."""
        return 0

    def forget_learned(self) -> None:
        """`step_of` will not be asked for those that it has reported so far."""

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
            grouped = self._regrouped(row, self._groups_of(problem))
            for _ in self._add_rows([grouped], objective=True):
                pass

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

    def add_objective(self, plan: "ObjectivePlan") -> "Bounded":
        self._listener.switch_timer(ENCODE_TIMER)
        objective = self._emit_objective(plan)
        self.flush()
        self._encoder.forget()
        self._listener.encoded("objective", *_described(plan))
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
        self._add_problem_clauses(clauses)
        del clauses
        groups = self._groups_of(problem)
        rows = (self._grouped_row(store, row, groups) for row in store.non_clauses())
        yield from self._add_rows(rows, objective=False)
        self._listener.constraints_encoded()

    def _grouped_row(self, store: "Store", row: int, groups: Groups) -> "GroupedRow":
        """A row that states a group must not rely on one. Its clause, if any, is added here."""
        sign = group_sign(store, row)
        if not sign:
            return self._regrouped(store.row(row), groups)
        literals, ones, lower, upper = store.row(row)
        if sign < 0:
            literals = [-literal for literal in literals]
        if lower == upper:
            self._encoder.add_clause(literals)
        elif lower is not None and upper is not None:
            return *store.row(row), []
        return literals, ones, None, 1, []

    def _regrouped(self, row: "Row", groups: Groups) -> "GroupedRow":
        literals, coefficients, lower, upper = row
        if (lower is not None and upper is not None) or not groups:
            return *row, []
        if upper is None:
            literals, upper = [-literal for literal in literals], sum(coefficients) - (lower or 0)
        left = self._regroup(dict(zip(literals, coefficients, strict=True)), groups)
        return list(left.terms), list(left.terms.values()), None, upper - left.constant, left.groups

    def _regroup(self, terms: "Terms", groups: Groups) -> GroupedSum:
        return groups.regroup(terms)

    def _add_rows(self, rows: "Iterable[GroupedRow]", objective: bool) -> "Iterator[int]":
        """The first row of each shape shares gates with the others. The rest are copies."""
        encoder, form, work = self._encoder, self._form(objective), 0
        shapes: dict[Hashable, tuple[Template, tuple[str, Sorters | None]] | None] = {}
        role = "objective" if objective else "constraint"
        for row in rows:
            literals, shape = row[0], _shape(row)
            known = shapes.get(shape)
            if known is None:
                planning = len(literals) * WORK_TO_PLAN_A_TERM
                if planning >= WORK_PAID_BEFORE_PLANNING:
                    self.flush()
                    yield planning
                    planning = 0
                plan = encoder.plan(*row, form=form)
                work += planning + plan.clauses * WORK_PER_CLAUSE
            else:
                work += known[0].clauses * WORK_PER_CLAUSE // 2  # only to load them
            if work >= TURN:
                if encoder.gates > MOST_SHARED_GATES and not self._options.smallest:
                    encoder.forget()
                self.flush()
                yield work
                work = 0
            if known is None and shape in shapes and not self._options.smallest:
                known = shapes[shape] = encoder.template(plan, literals), _described(plan)
            if known is None:
                shapes[shape] = None
                self._emit(plan)
            else:
                self._stamp(known[0], literals)
            self._listener.encoded(role, *(known[1] if known else _described(plan)))
        encoder.forget()
        self.flush()
        yield work

    # A proof follows the clauses by overriding these.

    def _new_encoder(self, *arguments: "Any", **options: "Any") -> Encoder:
        return Encoder(*arguments, **options)

    def _load(self, clauses: bytes) -> None:
        self.engine.add_clauses(clauses, self.variables)

    def _add_problem_clauses(self, clauses: bytes) -> None:
        self.add_clauses(clauses)

    def _emit(self, plan: "Plan") -> None:
        self._encoder.add(plan)

    def _stamp(self, template: "Template", literals: list[int]) -> None:
        self._encoder.stamp(template, literals)

    def _emit_objective(self, plan: "ObjectivePlan") -> "Bounded":
        return self._encoder.add_objective(plan)

    def _choose_base(self, coefficients: list[int], price: "Clauses") -> tuple[int, ...]:
        if self._bases is None:
            from optbase.sat.bases import BaseChooser

            self._bases = BaseChooser(self._options, self._listener)
        return self._bases.choose(coefficients, price)

    def _form(self, objective: bool) -> "str | Choice":
        options = self._options
        form = options.objective_form if objective else options.form
        if form != "mixed":
            return form
        bias = options.objective_bias if objective else 1
        return Choice(options.bdd_threshold, options.sorter_threshold, bias)

    def _groups_of(self, problem: "Problem") -> Groups:
        if self._groups is None or self._groups[0] is not problem:
            self._groups = problem, Groups(problem.constraints, self._none_of)
        return self._groups[1]

    def _none_of(self, literals: list[int]) -> int:
        none = self.new_variable()
        clauses = [*literals, none, 0]
        if self._options.exact:
            clauses += [word for literal in literals for word in (-literal, -none, 0)]
        self.add_clauses(clauses)
        return none


def start_cnf(
    engine: "Engine",
    problem: "Problem",
    options: "Options",
    listener: "Listener",
    proof: "Proof | None",
) -> Cnf:
    """One that is to encode `problem`. Under a proof, the engine must have no variable yet."""
    if proof:
        from optbase.proof.sat.cnf import CertifiedCnf

        cnf: Cnf = CertifiedCnf(engine, problem, options, listener, proof)
    else:
        cnf = Cnf(engine, problem.variables, options, listener)
    cnf.require(problem)
    return cnf


def _described(plan: "Plan | ObjectivePlan") -> "tuple[str, Sorters | None]":
    """The form of a weighted sum. Any other has no base, whatever its form."""
    if not plan.is_weighted():
        return "", None
    if plan.priced is None or plan.priced[0][-1] == 1:
        return plan.form, None
    return plan.form, (tuple(plan.priced[0]), plan.base, plan.priced[1].key)


def _shape(row: "GroupedRow") -> "Hashable":
    """All of a row but its literals."""
    literals, coefficients, lower, upper, groups = row
    if not groups:
        return tuple(coefficients), lower, upper
    places = {literal: place for place, literal in enumerate(literals)}
    return tuple(coefficients), upper, tuple([tuple([places[x] for x in each]) for each in groups])
