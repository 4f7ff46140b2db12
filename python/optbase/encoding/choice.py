"""The plan for a form that is named, or chosen by the sizes of the forms."""

from optbase.encoding.circuit import Circuit
from optbase.encoding.plan import TooLargeError
from optbase.tuning import (
    ADDER_CLAUSES_PER_BIT,
    BDD_NODES_PER_BIT,
    FEW_BDD_NODES,
    MOST_COUNTED,
    MOST_COUNTED_FOR_SMALLEST,
    MOST_SORTER_CLAUSES,
    PREDICTION_ERROR,
    RIVAL_BUDGET,
    SORTERS_OVER_ADDERS,
    TINY_SORTERS,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from optbase.encoding.plan import ObjectivePlan, Plan
    from optbase.encoding.sorters import ChooseBase
    from optbase.encoding.threshold import Constraint, Sum, Terms

FORMS = ("sorters", "bdd", "adders", "totalizer")


class Choice:
    """Asks for the form that suits each constraint.

    A BDD or a totalizer is taken if it has no more clauses than the sorters. With `bdd_threshold`,
    only a BDD is, of at most so many nodes for each bit that is set in the coefficients. Otherwise
    sorters are taken, unless they have over `bias * sorter_threshold` times the clauses of the
    adders. None is the default value.
    """

    def __init__(
        self,
        bdd_threshold: "float | None" = None,
        sorter_threshold: "float | None" = None,
        bias: float = 1,
    ) -> None:
        given = {"bdd_threshold": bdd_threshold, "sorter_threshold": sorter_threshold, "bias": bias}
        for name, value in given.items():
            if value is not None and not value >= 0:
                raise ValueError(f"{name} must be at least 0, not {value}")
        self.bdd_threshold = bdd_threshold
        self.sorter_threshold = sorter_threshold
        self.bias = bias

    def __repr__(self) -> str:
        return f"Choice({self.bdd_threshold}, {self.sorter_threshold}, {self.bias})"


class Planner:
    """Makes the plans of one encoder. Each form's module is loaded when it is first needed."""

    def __init__(
        self, choose_base: "ChooseBase", exact: bool, smallest: bool, rival_bases: bool
    ) -> None:
        self._choose_base = choose_base
        self._exact = exact
        self._smallest = smallest
        self._rival_bases = rival_bases
        self._one_way = smallest and not exact
        self._most_counted = MOST_COUNTED_FOR_SMALLEST if smallest else MOST_COUNTED

    def plan(self, constraint: "Constraint", form: "str | Choice") -> "Plan":
        if isinstance(form, Choice):
            return self._choose(constraint, form)
        if form == "sorters":
            return self._sorters(constraint)
        if form == "bdd":
            from optbase.encoding.bdd import BddPlan

            return BddPlan(constraint)
        if form == "adders":
            from optbase.encoding.adders import AdderPlan

            return AdderPlan(constraint, self._one_way)
        if form == "totalizer":
            from optbase.encoding.totalizer import TotalizerPlan

            return TotalizerPlan(constraint)
        raise _unknown(form)

    def plan_objective(self, total: "Sum", form: "str | Choice") -> "ObjectivePlan":
        if isinstance(form, Choice):
            sorters = self.plan_objective(total, "sorters")
            if _affordable(sorters.clauses, _bits(total.terms), form):
                return sorters
            form = "adders"
        if form == "sorters":
            from optbase.encoding.watchdog import WatchdogPlan

            return WatchdogPlan(total, self._choose_base)
        if form == "bdd":
            from optbase.encoding.bdd import BddObjectivePlan

            return BddObjectivePlan(total)
        if form == "adders":
            from optbase.encoding.adders import AdderObjectivePlan

            return AdderObjectivePlan(total, self._one_way)
        if form == "totalizer":
            from optbase.encoding.totalizer import TotalizerObjectivePlan

            return TotalizerObjectivePlan(total)
        raise _unknown(form)

    def built_alone(self, plan: "Plan", top_id: int) -> Circuit:
        """A circuit with this constraint only, and its new variables above `top_id`."""
        plan.check(top_id)
        circuit = Circuit(top_id, self._exact, self._smallest)
        circuit.forbid(plan.violated(circuit))
        return circuit

    def count(self, plan: "Plan") -> int:
        """The clauses that `plan` takes in a CNF of its own. They replace its prediction."""
        if not plan.counted:
            literals = [literal for side in plan.constraint.sides for literal in side.literals()]
            circuit = self.built_alone(plan, max(map(abs, literals), default=0))
            plan.clauses, plan.counted = circuit.clausifier.clauses, True
        return plan.clauses

    def _sorters(self, constraint: "Constraint") -> "Plan":
        from optbase.encoding.sorters import SorterPlan

        best: Plan = SorterPlan(constraint, self._choose_base)
        most = self._most_counted if self._smallest else TINY_SORTERS
        if self._rival_bases and best.inputs and best.clauses <= most and _is_weighted(constraint):
            tried = {best.base}
            for rival in (SorterPlan(constraint, choose) for choose in self._other_choosers()):
                if rival.base not in tried and not self._is_no_larger(best, rival):
                    best = rival
                tried.add(rival.base)
        return best

    def _other_choosers(self) -> "Iterator[ChooseBase]":
        from optbase.base import COSTS, binary_base, optimal_base

        def by(cost: str) -> "ChooseBase":
            return lambda weights, _: optimal_base(weights, cost, budget=RIVAL_BUDGET).base

        yield lambda weights, _: binary_base(weights)
        if self._smallest:
            yield from map(by, COSTS)

    def _choose(self, constraint: "Constraint", choice: Choice) -> "Plan":
        sorters = best = self._sorters(constraint)
        if not best.inputs:  # Clauses and at-most-one.
            return best
        bits = max([_bits(side.terms) for side in constraint.sides])
        if self._smallest or _is_weighted(constraint):
            for plan in self._propagating(constraint, sorters.clauses, bits, choice):
                if self._is_no_larger(plan, best):
                    best = plan
        if self._smallest:
            adders = self.plan(constraint, "adders")
            return best if self._is_no_larger(best, adders) else adders
        if best is not sorters or _affordable(best.clauses, bits, choice):
            return best
        return self.plan(constraint, "adders")

    def _propagating(
        self, constraint: "Constraint", clauses: int, bits: int, choice: Choice
    ) -> "Iterator[Plan]":
        """The totalizer and the BDD, unless they grow far beyond so many clauses."""
        from optbase.encoding.bdd import BddPlan
        from optbase.encoding.totalizer import TotalizerPlan

        most = self._most_counted
        steps = 3 * clauses if clauses <= most else 0
        nodes = most if self._smallest else min(max(BDD_NODES_PER_BIT * bits, FEW_BDD_NODES), most)
        if choice.bdd_threshold is not None:
            steps, nodes = 0, choice.bdd_threshold * bits
        elif bits > most:
            return
        for form, limit in ((TotalizerPlan, steps), (BddPlan, int(min(nodes, clauses)))):
            try:
                if limit:
                    yield form(constraint, limit)
            except TooLargeError:
                continue

    def _is_no_larger(self, plan: "Plan", other: "Plan") -> bool:
        """By their counts, unless the predictions leave no doubt or counting would take long."""
        least, most = sorted([plan.clauses, other.clauses])
        if most <= self._most_counted and most <= PREDICTION_ERROR * least:
            return self.count(plan) <= self.count(other)
        return plan.clauses <= other.clauses


def _affordable(clauses: int, bits: int, choice: Choice) -> bool:
    """Sorters propagate more than adders, so they may be larger, up to a point."""
    given = choice.sorter_threshold
    threshold = choice.bias * (SORTERS_OVER_ADDERS if given is None else given)
    return not bits or clauses <= min(threshold * bits * ADDER_CLAUSES_PER_BIT, MOST_SORTER_CLAUSES)


def _is_weighted(constraint: "Constraint") -> bool:
    return any(side.terms and side.terms[-1][0] > 1 for side in constraint.sides)


def _bits(terms: "Terms") -> int:
    return sum([weight.bit_count() for weight, _ in terms])


def _unknown(form: object) -> ValueError:
    return ValueError(f"form must be one of {', '.join(FORMS)}, or a Choice, not {form!r}")
