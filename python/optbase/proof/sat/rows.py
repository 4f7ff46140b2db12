"""The clauses that encode a constraint, derived from it.

Those between gates follow from the gates' definitions. The others say that the constraint's wire
is false: its claim contradicts the constraint.
"""

from optbase.encoding.adders import AdderPlan
from optbase.encoding.gates import ALWAYS, NEVER
from optbase.encoding.network import excess
from optbase.encoding.sorters import SorterPlan
from optbase.proof.sat.adders import Adders
from optbase.proof.sat.chains import ChainClaims
from optbase.proof.sat.circuits import CircuitClauses, Sheet, top_down
from optbase.proof.sat.counts import added
from optbase.proof.sat.supports import Supports

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.encoding.plan import Plan
    from optbase.proof.sat.claims import Prover
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.premises import Premises


class RowClauses(CircuitClauses):
    """Builds `plan` on `sheet`. It is that of the row that `premises` has the steps of."""

    def __init__(self, premises: "Premises", sheet: Sheet, plan: "Plan") -> None:
        circuit = sheet.circuit
        self.sheet, self._premises, self._plan = sheet, premises, plan
        self.is_cheap = premises.is_small()
        self._first = circuit.clausifier.clauses
        plan.check(circuit.clausifier.top_id)
        self._root = plan.violated(circuit)
        circuit.forbid(self._root)
        self.last = circuit.clausifier.top_id
        self._adders: Adders | None = None
        self._chains: dict[int, ChainClaims] = {}
        self._provers: list[Prover] = []
        self._denial = 0

    def adders(self) -> "Adders | None":
        if self._adders is None and isinstance(self._plan, AdderPlan):
            self._adders = Adders(self.sheet.wiring, self._plan.columns.values(), self._first)
        return self._adders

    def step(self, index: int, literals: "list[int]") -> int:
        return self._premises.implied(literals) or super().step(index, literals)

    def other_hints(self, literals: "list[int]") -> "Sequence[int]":
        wiring, root = self.sheet.wiring, self._root
        self._denial, self.is_cheap = self._denial or self._deny(), True
        if wiring.input_of(root) or [root] == [wiring.named(-literal) for literal in literals]:
            return [self._denial]
        hints = wiring.reach(root, {-literal for literal in literals}, self.last)
        return hints and [*hints, self._denial]

    def _deny(self) -> int:
        """The step that the constraint's wire is false."""
        plan, wiring = self._plan, self.sheet.wiring
        units = {wire: self._deny_side(index) for index, (_, wire) in enumerate(plan.wires) if wire}
        if isinstance(plan, SorterPlan):
            for index, most in plan.links:
                self._deny_link(plan, index, most, units)
        hints = list(units.values())
        wiring.falsify(self._root, list(units), hints)
        step = units.get(self._root) or wiring.proof.clause([-wiring.literal(self._root)], hints)
        while self._provers:
            self._provers.pop().finish()
        self._chains = {}
        return step

    def _deny_side(self, index: int) -> int:
        """What is peeled off a side, and the comparison after adders, yield to propagation."""
        wiring, side = self.sheet.wiring, self._plan.sides[index]
        inner, wire = self._plan.wires[index]
        step, factor = self._premises.against(side)
        hints, ends = [step], set[int]()
        if inner not in (NEVER, ALWAYS):
            links = added([self._claim(index, inner)], factor)
            hints.append(wiring.proof.combine([(step, 1), *links.items()]))
            if not self._adders:
                ends = {inner, *wiring.operands(inner)}
                hints += wiring.steps([inner])
        literal = wiring.literal(wire)
        return wiring.proof.clause([-literal], hints + top_down(wiring, wire, ends))

    def _claim(self, index: int, wire: int) -> "Links":
        """That the side's terms reach its bound if `wire` is true; or their relation to bits."""
        plan, wiring = self._plan, self.sheet.wiring
        if isinstance(plan, AdderPlan) and (adders := self.adders()):
            return adders.links[list(plan.columns).index(index)]
        if isinstance(plan, SorterPlan) and index in plan.chains:
            merger, chain = self.sheet.circuit.merger(plan.predicted), plan.chains[index]
            claims = self._chains[index] = ChainClaims(wiring, merger, chain, [])
            prover, weight = claims.prover, chain.stages[-1].weight
            claim, links = claims.counts[weight].claims[0], claims.links[weight]
            if claim.wire != wire:
                raise RuntimeError("internal error: the proof has built other sorters")
        else:
            supports = Supports(wiring, {x: weight for weight, x in plan.sides[index].terms})
            prover, weight, claim, links = supports.prover, 1, supports.claim(wire), {}
        self._provers.append(prover)
        return added([links, {claim.step: claim.factor * weight} if claim.step else {}])

    def _deny_link(self, plan: SorterPlan, index: int, most: int, units: "dict[int, int]") -> None:
        """Divided by a product of radices, each bound limits the carries into that weight."""
        proof, weight = self.sheet.wiring.proof, plan.stages[index].weight
        if len(self._chains) < 2 or any(weight not in c.counts for c in self._chains.values()):
            return
        steps, carries = [], []
        for side, claims in self._chains.items():
            step, factor = self._premises.against(plan.sides[side])
            unread = min(claims.counts)  # the digits below it have no sorter
            axioms = [(x, factor * (each % unread)) for each, x in plan.sides[side].terms]
            terms = [(step, 1), *added([claims.links[weight]], factor).items()]
            steps.append(proof.combine(terms, axioms, factor * plan.stages[index + 1].weight))
            carries.append((claims.counts[weight].floor, claims.counts[weight].claims))
        prover = claims.prover
        cases = [list(pair) for pair in excess(carries[0], carries[1], most)]
        if cases:
            wire, step = prover.any_of(cases), proof.combine([(step, 1) for step in steps])
            units[wire] = prover.deny(wire, cases, step)
            prover.scratch.extend([step, *steps])
