"""The CNF of a run: each row in the form that its predicted sizes favour."""

from optbase.encoding import Encoder
from optbase.solving.bases import BaseChooser
from optbase.solving.host import ADDERS, BDD, ENCODE_PHASE, MIXED, SORTERS, Host, Problem, Row
from optbase.solving.sizes import CLAUSES_PER_ADDER, CLAUSES_PER_BDD_NODE, adder_count, bdd_nodes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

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
    def __init__(self, host: Host, variables: int) -> None:
        self._host = host
        self._settings = host.settings
        self._encoder = Encoder(variables, BaseChooser(host).choose)
        self._bases_shown = 0

    def new_variable(self) -> int:
        self._encoder.top_id += 1
        return self._encoder.top_id

    def add_clauses(self, literals: list[int]) -> None:
        """Each clause ends with 0."""
        self._host.add_clauses(literals, self._encoder.top_id)

    def choose(self, row: Row, for_objective: bool = False) -> Choice:
        """The form of a row that is encoded for good."""
        self._host.enter_phase(ENCODE_PHASE)
        form = self._settings.objective_form if for_objective else self._settings.constraint_form
        weights = row[1]
        if form == MIXED and min(weights, default=0) != max(weights, default=0):
            nodes = bdd_nodes(row, self._settings.bdd_threshold * adder_count(weights))
            if nodes is not None:
                return Choice(row, BDD, nodes * CLAUSES_PER_BDD_NODE)
        return self._sorters_or_adders(row, form, for_objective, lambda: self._encoder.plan(*row))

    def choose_for_descent(self, literals: list[int], weights: list[int], upper: int) -> Choice:
        """The form of a sum that is bounded again and again, by `upper` at most."""
        self._host.enter_phase(ENCODE_PHASE)
        return self._sorters_or_adders(
            (literals, weights, None, upper),
            self._settings.objective_form,
            True,
            lambda: self._encoder.plan_objective(literals, weights, upper),
        )

    def _sorters_or_adders(
        self, row: Row, form: int, for_objective: bool, make_plan: "Callable[[], Plan]"
    ) -> Choice:
        adder_clauses = adder_count(row[1]) * CLAUSES_PER_ADDER
        if form not in (SORTERS, MIXED):
            return Choice(row, form, adder_clauses)
        plan = make_plan()
        bias = self._settings.objective_bias if for_objective else 1
        allowed = min(self._settings.sorter_threshold * bias * adder_clauses, _MOST_SORTER_CLAUSES)
        if form == SORTERS or plan.clauses <= allowed:
            return Choice(row, SORTERS, plan.clauses, plan)
        return Choice(row, ADDERS, adder_clauses)

    def add(self, choices: list[Choice]) -> None:
        self._host.enter_phase(ENCODE_PHASE)
        for choice in choices:
            if choice.plan is None:
                self._encoder.top_id = self._host.add_row(choice.row, choice.form)
            else:
                self._encoder.add(choice.plan)
                self._show_base("constraint", choice.row, choice.plan)
                self._flush()

    def add_objective(self, row: Row, plan: "Plan") -> "SortedSum":
        self._host.enter_phase(ENCODE_PHASE)
        self._show_base("objective", row, plan)
        return SortedSum(self._encoder.add_objective(plan), self._flush)

    def _flush(self) -> None:
        self._host.add_clauses(self._encoder.take(), self._encoder.top_id)

    def _show_base(self, role: str, row: Row, plan: "Plan") -> None:
        verbosity = self._settings.verbosity
        among_first = role == "objective" or self._bases_shown < _BASES_SHOWN
        if plan.base and verbosity >= (1 if among_first else 2):
            self._bases_shown += 1
            radices = " ".join(map(str, plan.base))
            self._host.comment(f"{role} of {len(row[0])} terms as sorters, Base: {radices}")


class SortedSum:
    """A sum that is encoded once, whose clauses reach the engine as they are made."""

    def __init__(self, objective: "EncodedObjective", flush: "Callable[[], None]") -> None:
        self._objective = objective
        self._flush = flush

    def at_most(self, bound: int) -> list[int]:
        assumptions = self._objective.at_most(bound)
        self._flush()
        return assumptions

    def tighten(self, bound: int) -> None:
        """No later bound will be above this one."""
        self._objective.tighten(bound)
        self._flush()


def with_positive_weights(literals: list[int], weights: list[int]) -> tuple[dict[int, int], int]:
    """A weight for each literal, and a constant, that add up to the same sum."""
    terms = {
        literal if weight > 0 else -literal: abs(weight)
        for literal, weight in zip(literals, weights, strict=True)
    }
    return terms, sum(weight for weight in weights if weight < 0)


def encode_problem(host: Host, problem: Problem) -> None:
    """Every constraint and -goal, for an export or a list of all solutions."""
    cnf = Cnf(host, problem.variables)
    choices = [cnf.choose(row) for row in problem.rows]
    literals, weights, _, goal = problem.objective
    if goal is not None:
        terms, constant = with_positive_weights(literals, weights)
        choices.append(cnf.choose((list(terms), list(terms.values()), None, goal - constant), True))
    cnf.add(choices)
