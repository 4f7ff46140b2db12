"""One encoder for a whole CNF: plans go in, clauses come out."""

from optbase.encoding.at_most_one import at_least_two
from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import ALWAYS, NEVER, Gates
from optbase.encoding.merger import Merger
from optbase.encoding.network import build, too_many
from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan, Plan

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.encoding.plan import ChooseBase, Groups
    from optbase.encoding.threshold import Threshold

MAX_CLAUSES = 50_000_000
MAX_INPUTS = 10_000_000
MAX_VARIABLE = (1 << 31) - 1


class TooLargeError(ValueError):
    """An encoding that would not fit in memory, or in 32-bit variable numbers."""


class Encoder:
    """Encodes constraints with new variables above `top_id`, sharing gates among them.

    `choose_base(coefficients, price)` returns the radices for a sum whose weights differ. `price`
    is the cost `clauses` for that sum. Equal coefficients and `price.key` mean an equal price.
    """

    def __init__(self, top_id: int, choose_base: "ChooseBase") -> None:
        self._choose_base = choose_base
        self._gates = Gates()
        self._merger = Merger(self._gates)
        self._clausifier = Clausifier(self._gates, top_id)

    @property
    def top_id(self) -> int:
        """The last variable in use. Raise it after making variables elsewhere."""
        return self._clausifier.top_id

    @top_id.setter
    def top_id(self, top_id: int) -> None:
        if top_id < self.top_id:
            raise ValueError(f"top_id cannot fall from {self.top_id} to {top_id}")
        self._clausifier.top_id = top_id

    def plan(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        lower: "int | None",
        upper: "int | None",
        groups: "Groups" = (),
    ) -> Plan:
        """Plan `lower <= sum <= upper`; None is no bound.

        The rest of the CNF must see to it that at most one literal of each of `groups` is true.
        """
        return Plan(self._known(literals), weights, lower, upper, self._choose_base, groups)

    def add(self, plan: Plan, activation: "int | None" = None) -> None:
        """Emit a constraint, to hold always or where the literal `activation` is true."""
        self._check(plan)
        gates = self._gates
        guard = ALWAYS if activation is None else gates.input(*self._known([activation]))
        wrong, built = [], []
        for side, chain in plan.sides:
            built.append(build(gates, self._merger, chain, []) if chain else [])
            wrong.append(self._reached(side, built[-1]))
        for index, most in plan.links:
            wrong.append(too_many(gates, built[-2][index], built[-1][index], most))
        self._clausifier.forbid(gates.both(guard, gates.any_of(wrong)))

    def plan_objective(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        upper: "int | None" = None,
        groups: "Groups" = (),
    ) -> ObjectivePlan:
        """Plan a sum whose bound comes later, and is never above `upper`."""
        return ObjectivePlan(self._known(literals), weights, upper, self._choose_base, groups)

    def add_objective(self, plan: ObjectivePlan) -> EncodedObjective:
        """Emit an objective. Its clauses forbid nothing until a bound is assumed."""
        self._check(plan)
        gates, clausifier = self._gates, self._clausifier
        tares = [[clausifier.new_variable() for _ in range(s.spare)] for s in plan.stages[:-1]]
        wires = build(gates, self._merger, plan.chain, tares)[-1][1] if plan.chain else []
        heavy = gates.any_of(gates.inputs(plan.heavy))
        outputs = clausifier.names(wires)
        guard = clausifier.names([heavy]) if plan.heavy else []
        return EncodedObjective(plan, clausifier, tares, outputs, guard)

    def take(self) -> bytes:
        """The clauses since the last call: native 32-bit DIMACS literals, 0 after each clause."""
        return self._clausifier.take()

    def take_clauses(self) -> "list[list[int]]":
        """The same as `take`, as a list of literals for each clause."""
        return self._clausifier.take_lists()

    def forget(self) -> None:
        """Free the gates. Later constraints mention no variable that was made for earlier ones."""
        self._gates = Gates()
        self._merger = Merger(self._gates)
        self._clausifier.use(self._gates)

    def _reached(self, side: "Threshold", built: "list[tuple[int, list[int]]]") -> int:
        gates = self._gates
        if built:
            wire = gates.any_of(built[-1][1])
        elif side.terms:
            wire = at_least_two(gates, gates.inputs([literal for _, literal in side.terms]))
        else:
            wire = NEVER if side.bound else ALWAYS
        return gates.around(wire, side.peeled)

    def _known(self, literals: "Iterable[int]") -> "list[int]":
        literals = list(literals)
        if literals and (0 in literals or max(max(literals), -min(literals)) > self.top_id):
            raise ValueError(f"literals must be of variables from 1 to top_id, {self.top_id}")
        return literals

    def _check(self, plan: "Plan | ObjectivePlan") -> None:
        if plan.clauses > MAX_CLAUSES or plan.inputs > MAX_INPUTS:
            raise TooLargeError(
                f"the sorters would have {_figure(plan.inputs)} inputs and about "
                f"{_figure(plan.clauses)} clauses, and the limits are {MAX_INPUTS:,} and "
                f"{MAX_CLAUSES:,}: use a base with smaller digits"
            )
        if self.top_id + 4 * plan.clauses + plan.inputs > MAX_VARIABLE:
            raise TooLargeError(
                f"about {plan.clauses:,} clauses on top of {self.top_id:,} variables could pass "
                f"the last variable, {MAX_VARIABLE:,}"
            )


def _figure(number: int) -> str:
    return f"{number:,}" if number < 1 << 64 else f"over 2^{number.bit_length() - 1}"
