"""The plan for a form that is named, or chosen by the sizes of the forms."""

from optbase.encoding.circuit import Circuit
from optbase.encoding.plan import TooLargeError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.plan import ObjectivePlan, Plan
    from optbase.encoding.sorters import ChooseBase
    from optbase.encoding.threshold import Constraint, Sum, Terms

FORMS = ("sorters", "bdd", "adders", "totalizer")

_BDD_THRESHOLD = 3.0
_SORTER_THRESHOLD = 20.0
_CLAUSES_PER_BIT = 14  # A full adder for each bit that is set.
_MOST_SORTER_CLAUSES = 20_000_000  # Some 2 GB in a SAT solver.
_MOST_COUNTED = 20_000  # Above this many clauses, a prediction is close enough.


class Choice:
    """Asks for the form that suits each constraint.

    A BDD is taken if it has at most `bdd_threshold` nodes for each bit that is set in the
    coefficients, and no more clauses than the sorters. Otherwise sorters are taken, unless they
    have over `bias * sorter_threshold` times the clauses of the adders. None is the default value.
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

    def __init__(self, choose_base: "ChooseBase", exact: bool, smallest: bool) -> None:
        self._choose_base = choose_base
        self._exact = exact
        self._smallest = smallest
        self._one_way = smallest and not exact

    def plan(self, constraint: "Constraint", form: "str | Choice") -> "Plan":
        if isinstance(form, Choice):
            return self._choose(constraint, form)
        if form == "sorters":
            from optbase.encoding.sorters import SorterPlan

            return SorterPlan(constraint, self._choose_base)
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
            if self._affordable(sorters.clauses, _bits(total.terms), form):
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

    def count(self, plan: "Plan") -> int:
        """The clauses that `plan` takes in a CNF of its own."""
        literals = [literal for side in plan.constraint.sides for literal in side.literals()]
        top_id = max(map(abs, literals), default=0)
        plan.check(top_id)
        circuit = Circuit(top_id, self._exact, self._smallest)
        circuit.forbid(plan.violated(circuit))
        return circuit.clausifier.clauses

    def _choose(self, constraint: "Constraint", choice: Choice) -> "Plan":
        best = self.plan(constraint, "sorters")
        if not best.inputs:  # Clauses and at-most-one.
            return best
        bits = max([_bits(side.terms) for side in constraint.sides])
        threshold = _BDD_THRESHOLD if choice.bdd_threshold is None else choice.bdd_threshold
        if any(side.terms and side.terms[-1][0] > 1 for side in constraint.sides):
            from optbase.encoding.bdd import BddPlan

            try:
                bdd = BddPlan(constraint, int(min(threshold * bits, best.clauses)))
            except TooLargeError:
                pass
            else:
                if self._size(bdd) <= self._size(best):
                    return bdd
        if self._affordable(best.clauses, bits, choice):
            return best
        return self.plan(constraint, "adders")

    def _size(self, plan: "Plan") -> int:
        if plan.clauses <= _MOST_COUNTED:
            plan.clauses = self.count(plan)
        return plan.clauses

    def _affordable(self, clauses: int, bits: int, choice: Choice) -> bool:
        """Sorters propagate more than adders, so they may be larger, up to a point."""
        given = choice.sorter_threshold
        threshold = choice.bias * (_SORTER_THRESHOLD if given is None else given)
        return not bits or clauses <= min(threshold * bits * _CLAUSES_PER_BIT, _MOST_SORTER_CLAUSES)


def _bits(terms: "Terms") -> int:
    return sum([weight.bit_count() for weight, _ in terms])


def _unknown(form: object) -> ValueError:
    return ValueError(f"form must be one of {', '.join(FORMS)}, or a Choice, not {form!r}")
