"""The CNF of a run: each row in the form that its predicted sizes favour."""

from optbase.encoding import Encoder
from optbase.solving.bases import BaseChooser
from optbase.solving.groups import GroupedSum, Groups, group_of, with_positive_weights
from optbase.solving.host import ADDERS, BDD, ENCODE_PHASE, MIXED, SORTERS, Host, Problem, Row
from optbase.solving.sizes import CLAUSES_PER_ADDER, CLAUSES_PER_BDD_NODE, adder_count, bdd_nodes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding import EncodedObjective, ObjectivePlan, Plan

_BASES_SHOWN = 10
_MOST_SORTER_CLAUSES = 20_000_000  # some 2 GB in the engine


class Choice:
    """A row, its form and about how many clauses that takes. Sorters come with their plan."""

    def __init__(self, row: Row, form: int, clauses: int, plan: "Plan | None" = None) -> None:
        self.row = row
        self.form = form
        self.clauses = clauses
        self.plan = plan


class Cnf:
    """Every row of `problem` has to be added: the others may rely on the groups that it states."""

    def __init__(self, host: Host, problem: Problem) -> None:
        self._host = host
        self._settings = host.settings
        self._encoder = Encoder(problem.variables, BaseChooser(host).choose)
        self._bases_shown = 0
        self.groups = Groups(problem.rows, self._none_of)

    def new_variable(self) -> int:
        self._encoder.top_id += 1
        return self._encoder.top_id

    def add_clauses(self, literals: list[int]) -> None:
        """Each clause ends with 0."""
        self._host.add_clauses(literals, self._encoder.top_id)

    def flush(self) -> None:
        """Gives the engine what the encoder has emitted."""
        self._host.add_clauses(self._encoder.take(), self._encoder.top_id)

    def choose(self, row: Row, for_objective: bool = False) -> Choice:
        """The form of a row that is to hold for good."""
        self._host.enter_phase(ENCODE_PHASE)
        form = self._settings.objective_form if for_objective else self._settings.constraint_form
        bits = adder_count(row[1])
        if form in (ADDERS, BDD):
            return Choice(row, form, bits * CLAUSES_PER_ADDER)
        plan = self._plan(row)
        if form == MIXED and min(row[1], default=0) != max(row[1], default=0):
            limit = min(self._settings.bdd_threshold * bits, plan.clauses)
            nodes = bdd_nodes(row, limit)
            if nodes is not None:
                return Choice(row, BDD, nodes * CLAUSES_PER_BDD_NODE)
        if form == SORTERS or self._affordable(plan.clauses, bits, for_objective):
            return Choice(row, SORTERS, plan.clauses, plan)
        return Choice(row, ADDERS, bits * CLAUSES_PER_ADDER)

    def add(self, choices: list[Choice]) -> None:
        self._host.enter_phase(ENCODE_PHASE)
        for choice in choices:
            if choice.plan is None:
                self._encoder.top_id = self._host.add_row(choice.row, choice.form)
            else:
                self._encoder.add(choice.plan)
                self.flush()
                self._show_base("constraint", len(choice.row[0]), choice.plan.base)
        self._encoder.forget()

    def plan_objective(self, objective: GroupedSum, upper: int) -> "ObjectivePlan | None":
        """Sorters for a sum that is bounded again and again; None if it takes another form."""
        self._host.enter_phase(ENCODE_PHASE)
        form, weights = self._settings.objective_form, list(objective.terms.values())
        if form in (ADDERS, BDD):
            return None
        room = upper - objective.constant
        plan = self._encoder.plan_objective(objective.terms, weights, room, objective.groups)
        wanted = form == SORTERS or self._affordable(plan.clauses, adder_count(weights), True)
        return plan if wanted else None

    def add_objective(self, plan: "ObjectivePlan") -> "EncodedObjective":
        self._host.enter_phase(ENCODE_PHASE)
        objective = self._encoder.add_objective(plan)
        self.flush()
        self._encoder.forget()
        self._show_base("objective", len(plan.terms), plan.base)
        return objective

    def bound_for_good(self, objective: GroupedSum, upper: int) -> None:
        """For an objective without sorters. MiniSat+ shares what it can with earlier bounds."""
        form = BDD if self._settings.objective_form == BDD else ADDERS
        terms, room = objective.terms, upper - objective.constant
        self.add([Choice((list(terms), list(terms.values()), None, room), form, 0)])

    def _plan(self, row: Row) -> "Plan":
        literals, weights, lower, upper = row
        # A row that states a group must not rely on one.
        if not self.groups or group_of(row) or (lower is not None and upper is not None):
            return self._encoder.plan(*row)
        if upper is None:
            literals, upper = [-literal for literal in literals], sum(weights) - (lower or 0)
        left = self.groups.regroup(dict(zip(literals, weights, strict=True)))
        room = upper - left.constant
        return self._encoder.plan(left.terms, left.terms.values(), None, room, left.groups)

    def _affordable(self, clauses: int, bits: int, for_objective: bool) -> bool:
        """Sorters propagate more than adders, so they may be larger, up to a point."""
        bias = self._settings.objective_bias if for_objective else 1
        allowed = self._settings.sorter_threshold * bias * bits * CLAUSES_PER_ADDER
        return clauses <= min(allowed, _MOST_SORTER_CLAUSES)

    def _none_of(self, literals: list[int]) -> int:
        none = self.new_variable()
        self.add_clauses([*literals, none, 0])
        return none

    def _show_base(self, role: str, terms: int, base: tuple[int, ...]) -> None:
        among_first = role == "objective" or self._bases_shown < _BASES_SHOWN
        if base and self._settings.verbosity >= (1 if among_first else 2):
            self._bases_shown += 1
            self._host.comment(
                f"{role} of {terms} terms as sorters, Base: {' '.join(map(str, base))}"
            )


def encode_problem(host: Host, problem: Problem) -> None:
    """Every constraint and -goal, for an export or a list of all solutions."""
    cnf = Cnf(host, problem)
    choices = [cnf.choose(row) for row in problem.rows]
    literals, weights, _, goal = problem.objective
    if goal is not None:
        terms, constant = with_positive_weights(literals, weights)
        choices.append(cnf.choose((list(terms), list(terms.values()), None, goal - constant), True))
    cnf.add(choices)
