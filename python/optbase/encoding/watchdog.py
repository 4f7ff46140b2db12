"""An objective as sorters, in which the digits of the tare are variables.

This is Paxian, Reimer and Becker's dynamic polynomial watchdog, in a mixed radix. A bound assumes
its own tare and denies one output of the top sorter.
"""

from optbase.encoding.chain import Chain
from optbase.encoding.network import Network
from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan
from optbase.encoding.price import Clauses
from optbase.encoding.sorters import chosen_base, predicted, units

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.sorters import ChooseBase
    from optbase.encoding.threshold import Sum


class WatchdogPlan(ObjectivePlan):
    form = "sorters"

    def __init__(self, total: "Sum", choose_base: "ChooseBase") -> None:
        super().__init__(total)
        self.chain: Chain | None = None
        if total.terms:
            coefficients = [weight for weight, _ in total.terms]
            price = Clauses(coefficients, total.bound, True, units(total.terms, total.groups))
            base = chosen_base(coefficients, price, choose_base)
            self.chain = Chain(total.terms, total.bound, base, total.groups, True)
            self.base, self.stages = self.chain.base, self.chain.stages
            self.priced = coefficients, price
            self.clauses += predicted(self.chain, price)
            self.inputs = sum([stage.inputs for stage in self.stages])

    def emit(self, circuit: "Circuit") -> "Watchdog":
        return Watchdog(self, circuit)


class Watchdog(EncodedObjective):
    def __init__(self, plan: WatchdogPlan, circuit: "Circuit") -> None:
        clausifier = circuit.clausifier
        self._stages = plan.stages[:-1]
        self.tares = [[clausifier.new_variable() for _ in range(s.spare)] for s in self._stages]
        wires = []
        if plan.chain:
            network = Network(circuit.merger(plan.clauses), circuit.gates)
            wires = network.build(plan.chain, self.tares)[-1][1]
        self.outputs = circuit.names(wires)
        variables = [variable for tare in self.tares for variable in tare]
        super().__init__(plan.sum, circuit, self.outputs + variables)
        self._top = plan.stages[-1].weight if plan.stages else 1
        self.top_weight *= self._top
        for tare in self.tares:
            for index in range(1, len(tare)):
                clausifier.add_clause([-tare[index], tare[index - 1]])

    def at_most(self, bound: int) -> "list[int]":
        if bound >= self._sum.greatest and self._circuit.exact:
            return [-tare[0] for tare in self.tares if tare]
        return super().at_most(bound)

    def _rest(self, room: int) -> "list[list[int]]":
        """The tare is at least that of `room`, unless the top sorter is a whole output lower."""
        index = room // self._top
        if index >= len(self.outputs):
            return []
        clauses = []
        larger = [-self.outputs[index - 1]] if index else []
        for variables, true in reversed(list(zip(self.tares, self._digits(room), strict=True))):
            if true:
                clauses.append([*larger, variables[true - 1]])
            larger += variables[true : true + 1]
        return clauses

    def _within(self, room: int) -> "list[int]":
        assumed = self._implied(room)
        for variables, true in zip(self.tares, self._digits(room), strict=True):
            assumed += variables[max(0, true - 1) : true]
            assumed += [-variable for variable in variables[true : true + 1]]
        return assumed

    def _implied(self, room: int) -> "list[int]":
        index = room // self._top
        return [-literal for literal in self.outputs[index : index + 1]]

    def _digits(self, room: int) -> "list[int]":
        """How many variables of each digit are true in the tare for `room`."""
        digits: list[int] = []
        for stage in self._stages:
            # Below the variables lies a part of the digit that can never cause a carry. If the
            # digit goes no further, those below it do not matter, and zeros keep tares in order.
            fixed = stage.tare - stage.spare
            true = stage.digit(-room - 1) - fixed
            digits = [0] * (len(digits) + 1) if fixed and true <= 0 else [*digits, true]
        return digits
