"""One encoder for a whole CNF: plans go in, clauses come out."""

from optbase.encoding.choice import Planner
from optbase.encoding.circuit import Circuit
from optbase.encoding.gates import ALWAYS, NEVER
from optbase.encoding.plan import MAX_VARIABLE, TooLargeError
from optbase.encoding.threshold import Constraint, Sum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.encoding.choice import Choice
    from optbase.encoding.objective import EncodedObjective
    from optbase.encoding.plan import ObjectivePlan, Plan
    from optbase.encoding.sorters import ChooseBase
    from optbase.encoding.template import Template
    from optbase.encoding.threshold import Groups


class Encoder:
    """Encodes constraints with new variables above `top_id`, sharing gates among them.

    `choose_base(coefficients, price)` returns the radices for a sum whose weights differ. `price`
    is the cost `clauses` for that sum. Equal coefficients and `price.key` mean an equal price.
    If `exact`, the inputs determine every new variable. `smallest` asks for the fewest clauses
    rather than the quickest solving. With `rival_bases`, a base that is counted to take fewer
    clauses, such as binary, may replace the chosen one.
    """

    _keeps_bounds_apart = False

    def __init__(
        self,
        top_id: int,
        choose_base: "ChooseBase",
        *,
        exact: bool = False,
        smallest: bool = False,
        rival_bases: bool = False,
    ) -> None:
        self._planner = Planner(choose_base, exact, smallest, rival_bases)
        self.circuit = Circuit(top_id, exact, smallest)
        self._clausifier = self.circuit.clausifier

    @property
    def top_id(self) -> int:
        """The last variable in use. Raise it after making variables elsewhere."""
        return self._clausifier.top_id

    @top_id.setter
    def top_id(self, top_id: int) -> None:
        if top_id < self.top_id:
            raise ValueError(f"top_id cannot fall from {self.top_id} to {top_id}")
        self._clausifier.top_id = top_id

    @property
    def clauses(self) -> int:
        """How many clauses were emitted so far, taken or not."""
        return self._clausifier.clauses

    @property
    def gates(self) -> int:
        """How many gates are kept for later constraints to share."""
        return len(self.circuit.gates)

    def add_clause(self, literals: "list[int]") -> None:
        """Emit a clause as it is."""
        self._clausifier.add_clause(self._known(literals))

    def plan(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        lower: "int | None",
        upper: "int | None",
        groups: "Groups" = (),
        *,
        form: "str | Choice" = "sorters",
    ) -> "Plan":
        """Plan `lower <= sum <= upper`; None is no bound.

        The rest of the CNF must see to it that at most one literal of each of `groups` is true.
        """
        literals, apart = self._known(literals), self._keeps_bounds_apart
        constraint = Constraint(literals, weights, lower, upper, groups, apart)
        return self._planner.plan(constraint, form)

    def count(self, plan: "Plan") -> int:
        """Exactly how many clauses `add(plan)` emits if it shares nothing. It builds them."""
        return self._planner.count(plan)

    def add(
        self,
        plan: "Plan",
        activation: "int | Iterable[int] | None" = None,
        *,
        reify: "int | None" = None,
        negated: bool = False,
    ) -> None:
        """Emit a constraint, or if `negated` its opposite.

        It is to hold always, or exactly where the literal `reify` is true. With `activation`,
        a literal or several, that is asked only where all of those are true.
        """
        plan.check(self.top_id)
        conditions = self._known([activation] if isinstance(activation, int) else activation or ())
        self._known(() if reify is None else [reify])
        circuit, gates = self.circuit, self.circuit.gates
        active = gates.around(ALWAYS, [(False, literal) for literal in conditions])
        if reify is None and not negated:
            circuit.forbid(gates.both(active, plan.violated(circuit)))
            return
        holds = NEVER if reify is None else gates.input(-reify if negated else reify)
        excused = gates.around(holds, [(True, -literal) for literal in conditions])
        exact, circuit.exact = circuit.exact, True  # Only then does a true wire mean anything.
        try:
            violated = plan.violated(circuit)
            circuit.demand(gates.either(excused, violated))
            circuit.forbid(gates.both(gates.both(active, holds), violated))
        finally:
            circuit.exact = exact

    def template(self, plan: "Plan", literals: "list[int]") -> "Template":
        """What `stamp` needs to emit `plan` with others in the place of its `literals`."""
        from optbase.encoding.template import Template

        alone = self._planner.built_alone(plan, self.top_id)
        return Template(alone.clausifier, literals, self.top_id)

    def stamp(self, template: "Template", literals: "list[int]") -> None:
        """Emit a copy, which shares no gate. No two of `literals` may be of one variable."""
        if self._clausifier.top_id + template.variables > MAX_VARIABLE:
            raise TooLargeError(f"the encoding would pass the last variable, {MAX_VARIABLE:,}")
        template.stamp(literals, self._clausifier)

    def plan_objective(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        upper: "int | None" = None,
        groups: "Groups" = (),
        *,
        form: "str | Choice" = "sorters",
    ) -> "ObjectivePlan":
        """Plan a sum whose bound comes later, and is never above `upper`."""
        return self._planner.plan_objective(
            Sum(self._known(literals), weights, upper, groups), form
        )

    def add_objective(self, plan: "ObjectivePlan") -> "EncodedObjective":
        """Emit an objective. Its clauses forbid nothing until a bound is assumed."""
        plan.check(self.top_id)
        return plan.emit(self.circuit)

    def take(self) -> bytes:
        """The clauses since the last call: native 32-bit DIMACS literals, 0 after each clause."""
        return self._clausifier.take()

    def take_clauses(self) -> "list[list[int]]":
        """The same as `take`, as a list of literals for each clause."""
        return self._clausifier.take_lists()

    def forget(self) -> None:
        """Free the gates. Later constraints mention no variable that was made for earlier ones."""
        self.circuit.forget()

    def _known(self, literals: "Iterable[int]") -> "list[int]":
        literals = list(literals)
        if literals and (0 in literals or max(max(literals), -min(literals)) > self.top_id):
            raise ValueError(f"literals must be of variables from 1 to top_id, {self.top_id}")
        return literals
