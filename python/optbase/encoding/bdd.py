"""Constraints and objectives as reduced BDDs."""

from optbase.encoding.diagram import Diagram
from optbase.encoding.objective import EncodedObjective
from optbase.encoding.plan import ObjectivePlan, Plan, TooLargeError
from optbase.encoding.threshold import exclusive, grouped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.threshold import Constraint, Sum, Terms

MAX_NODES = 2_000_000  # Each takes some 200 bytes while the diagram is explored.


def _diagram(
    groups: "list[Terms]", lower: "int | None", upper: int, limit: "int | None"
) -> Diagram:
    limit = MAX_NODES if limit is None else min(limit, MAX_NODES)
    diagram = Diagram(groups, lower, upper, limit)
    if not diagram.complete:
        raise TooLargeError(f"the BDD would have over {limit:,} nodes: use another form")
    return diagram


class BddPlan(Plan):
    """An interval is one diagram, which also refutes the sums that no subset attains."""

    form = "bdd"

    def __init__(self, constraint: "Constraint", limit: "int | None" = None) -> None:
        sides, interval = constraint.split()
        super().__init__(constraint, sides)
        self._diagrams: dict[int, Diagram] = {}
        for index, side in enumerate(sides):
            if side.terms:
                groups = exclusive(side.terms, grouped(side.terms, constraint.groups))
                self._diagrams[index] = _diagram(groups, None, side.bound - 1, limit)
        self._interval = None
        if interval:
            self._interval = _diagram(exclusive(interval[0], []), *interval[1:], limit)
            self.clauses += self._interval.clauses + 1
        self.clauses += sum([diagram.clauses for diagram in self._diagrams.values()])

    def violated(self, circuit: "Circuit") -> int:
        gates = circuit.gates
        wire = self._any_side(gates, lambda index: self._diagrams[index].build(gates))
        return gates.either(wire, self._interval.build(gates)) if self._interval else wire


class BddObjectivePlan(ObjectivePlan):
    """Each bound takes a diagram of its own. `clauses` is for the largest."""

    form = "bdd"

    def __init__(self, total: "Sum", limit: "int | None" = None) -> None:
        super().__init__(total)
        self.groups = exclusive(total.terms, total.groups)
        self.limit = limit
        if total.terms:
            self.clauses += _diagram(self.groups, None, total.bound - 1, limit).clauses

    def emit(self, circuit: "Circuit") -> EncodedObjective:
        return _BoundedByBdd(self, circuit)


class _BoundedByBdd(EncodedObjective):
    """Until the gates are forgotten, a bound shares the nodes that earlier ones have."""

    def __init__(self, plan: BddObjectivePlan, circuit: "Circuit") -> None:
        super().__init__(plan.sum, circuit, [])
        self._plan = plan

    def _within(self, room: int) -> "list[int]":
        diagram = _diagram(self._plan.groups, None, room, self._plan.limit)
        return self._denied(diagram.build(self._circuit.gates))
