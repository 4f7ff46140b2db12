"""Constraints and objectives as generalised totalizers."""

from bisect import bisect_right

from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan, Plan, TooLargeError
from optbase.encoding.threshold import exclusive, grouped
from optbase.encoding.tree import Tree

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.threshold import Constraint, Sum, Terms

MAX_STEPS = 20_000_000  # A few seconds.


def _tree(groups: "list[Terms]", bound: int, adjustable: bool, limit: "int | None") -> Tree:
    limit = MAX_STEPS if limit is None else min(limit, MAX_STEPS)
    tree = Tree(groups, bound, adjustable, limit)
    if not tree.complete:
        raise TooLargeError(f"the totalizer would add over {limit:,} pairs: use another form")
    return tree


class TotalizerPlan(Plan):
    form = "totalizer"

    def __init__(self, constraint: "Constraint", limit: "int | None" = None) -> None:
        super().__init__(constraint, constraint.sides)
        self._trees: dict[int, Tree] = {}
        for index, side in enumerate(self.sides):
            if side.terms:
                groups = exclusive(side.terms, grouped(side.terms, constraint.groups))
                self._trees[index] = _tree(groups, side.bound, False, limit)
                self.clauses += self._trees[index].clauses

    def violated(self, circuit: "Circuit") -> int:
        gates = circuit.gates
        return self._any_side(gates, lambda index: self._trees[index].build(gates)[0])


class TotalizerObjectivePlan(ObjectivePlan):
    form = "totalizer"

    def __init__(self, total: "Sum", limit: "int | None" = None) -> None:
        super().__init__(total)
        self.tree: Tree | None = None
        if total.terms:
            self.tree = _tree(exclusive(total.terms, total.groups), total.bound, True, limit)
            self.clauses += self.tree.clauses

    def emit(self, circuit: "Circuit") -> EncodedObjective:
        return _BoundedByTotalizer(self, circuit)


class _BoundedByTotalizer(EncodedObjective):
    def __init__(self, plan: TotalizerObjectivePlan, circuit: "Circuit") -> None:
        self._values = plan.tree.outputs if plan.tree else []
        self._outputs = circuit.names(plan.tree.build(circuit.gates)) if plan.tree else []
        super().__init__(plan.sum, circuit, self._outputs)

    def _within(self, room: int) -> "list[int]":
        index = bisect_right(self._values, room)
        return [-literal for literal in self._outputs[index : index + 1]]
