"""An encoded objective in the proof, and its bounds.

The proof defines the tare from the objective's value, so a bound cannot be a choice of the tare.
It is a selector instead, which equals "the value is at most this", and implies clauses that hold
for that tare.
"""

from optbase.encoding.adders import AdderObjectivePlan
from optbase.encoding.watchdog import Watchdog, WatchdogPlan
from optbase.proof.sat.adders import Adders
from optbase.proof.sat.chains import ChainClaims
from optbase.proof.sat.circuits import CircuitClauses, Sheet, top_down
from optbase.proof.sat.counts import added
from optbase.proof.sat.premises import Defined
from optbase.proof.sat.supports import Supports
from optbase.tuning import MOST_CLAUSES_TO_TIGHTEN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.encoding.plan import ObjectivePlan
    from optbase.proof.sat.claims import Claim
    from optbase.proof.sat.cnf import CertifiedCnf
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.trace import Clause
    from optbase.sat.groups import GroupedSum


class CertifiedObjective(CircuitClauses):
    """Emits `plan`, which is that of the problem's objective as `total`. It serves in the place of
    an `EncodedObjective`."""

    def __init__(self, cnf: "CertifiedCnf", total: "GroupedSum", plan: "ObjectivePlan") -> None:
        self._cnf, self._total, self._plan = cnf, total, plan
        self.sheet = sheet = cnf.new_sheet()
        cnf.announce(self)
        self._first = sheet.circuit.clausifier.clauses
        plan.check(cnf.variables)
        self._encoded = plan.emit(sheet.circuit)
        self.last = cnf.variables
        self._never = Defined(sheet.trace, ([], [], 1))
        self._selectors: dict[int, tuple[int, Defined]] = {}
        self._adders: Adders | None = None
        self._links: Links | None = None
        self._outputs: dict[int, Claim] = {}
        self._tares: dict[int, tuple[int, int, int]] = {}

    def tighten(self, bound: int) -> None:
        """The cutoff must imply this bound. The selectors of those above it become true."""
        if self._plan.clauses > MOST_CLAUSES_TO_TIGHTEN:
            return
        source = _BoundClauses(self, self._cnf, None)
        self._encoded.tighten(bound)
        for passed in [each for each in self._selectors if each >= bound]:
            selector, source.passed[selector] = self._selectors.pop(passed)
            source.sheet.circuit.clausifier.add_clause([selector])
        source.last = self._cnf.variables

    def at_most(self, bound: int) -> "list[int]":
        cnf, terms = self._cnf, self._total.terms
        if bound not in self._selectors:
            row = list(terms), [-weight for weight in terms.values()], -bound
            cnf.announce(meaning := Defined(cnf.trace, row))
            self._selectors[bound] = (selector := cnf.new_variable()), meaning
            source = _BoundClauses(self, cnf, meaning)
            for clause in self._encoded.for_good(bound):
                source.sheet.circuit.clausifier.add_clause([-selector, *clause])
            source.selector, source.last = selector, cnf.variables
        return [self._selectors[bound][0]]

    def above(self, bound: int, refutation: "Clause") -> "Links":
        """That the sum is above a bound whose selector is refuted."""
        cnf, (selector, meaning) = self._cnf, self._selectors[bound]
        unit = cnf.trace.clause([-selector], [cnf.trace.step(refutation)])
        return {meaning.definition[2]: 1, unit: max(bound + 1, 1)}

    def define(self, variable: int) -> int:
        if variable == self._encoded.never:
            return self._never.define(variable)
        if not self.sheet.wiring.named(variable):
            self._relate()
        return super().define(variable)

    def adders(self) -> "Adders | None":
        if self._adders is None and isinstance(self._plan, AdderObjectivePlan):
            self._adders = Adders(self.sheet.wiring, [self._plan.columns], self._first)
        return self._adders

    def other_hints(self, literals: "list[int]") -> "Sequence[int]":
        if literals == [-self._encoded.never]:
            return self._never.definition[1:]
        self._relate()
        if len(literals) != 2 or not self._tares.keys() >= {-literals[0], literals[1]}:
            return ()
        steps = self._tares[-literals[0]][1], self._tares[literals[1]][2]  # they are in order
        return [self._cnf.proof.combine([(step, 1) for step in steps])]

    def bound_hints(self, row: int, literals: "list[int]", sheet: Sheet) -> "list[int]":
        """For a clause that follows if `row` bounds the sum. `sheet` has the bound's own gates."""
        proof, plan, hints = self._cnf.proof, self._plan, [row]
        links = added([self._relate()], plan.sum.unit)
        for literal in literals:
            if literal in self._tares:
                weight, _, backward = self._tares[literal]
                links[backward] = weight * plan.sum.unit
                continue
            if claim := self._outputs.get(-literal):
                weight = claim.factor * plan.stages[-1].weight * plan.sum.unit
                links = added([links, {claim.step: weight} if claim.step else {}])
                continue
            for wiring in (self.sheet.wiring, sheet.wiring):
                wire = wiring.named(-literal)
                if wire and plan.form in ("bdd", "totalizer"):
                    claim = Supports(wiring, self._total.terms).claim(wire)
                    links = added([links, {claim.step: 1}])
                elif wire:
                    hints += top_down(wiring, wire, set())
        if isinstance(plan, AdderObjectivePlan):  # a comparison reads the OR of the last carries
            for wire in map(self.sheet.wiring.named, self._encoded.variables):
                hints += top_down(self.sheet.wiring, wire, set()) if wire else []
        step = proof.combine([(row, 1), *links.items()])
        return [step, *hints]

    def _relate(self) -> "Links":
        """Defines the tare or the adders, and returns how they relate to the plan's terms."""
        plan, encoded, sheet = self._plan, self._encoded, self.sheet
        if self._links is not None:
            return self._links
        self._links = {}
        if adders := self.adders():
            self._links = adders.links[0]
        elif isinstance(plan, WatchdogPlan) and isinstance(encoded, Watchdog) and plan.chain:
            merger, top = sheet.circuit.merger(plan.clauses), plan.stages[-1].weight
            claims = ChainClaims(sheet.wiring, merger, plan.chain, encoded.tares)
            self._outputs = dict(zip(encoded.outputs, claims.counts[top].claims, strict=True))
            self._tares = claims.tares
            self._links = {self._cnf.proof.combine(claims.links[top].items()): 1}
            claims.prover.finish([claim.step for claim in self._outputs.values()])
        return self._links


class _BoundClauses(CircuitClauses):
    """Those of one bound: under a selector with this `meaning`, or else under the cutoff."""

    def __init__(
        self, objective: CertifiedObjective, cnf: "CertifiedCnf", meaning: "Defined | None"
    ) -> None:
        self._objective, self._cnf, self._meaning = objective, cnf, meaning
        self.sheet, self.selector = cnf.new_sheet(), 0
        self.passed: dict[int, Defined] = {}
        cnf.announce(self)

    def step(self, index: int, literals: "list[int]") -> int:
        if len(literals) > 1 and literals[0] != -self.selector:
            return super().step(index, literals)
        cnf = self._cnf
        row = self._meaning.definition[1] if self._meaning else cnf.cutoff()
        if literals[0] in self.passed:
            hints = [cnf.proof.combine([(row, 1), (self.passed[literals[0]].definition[2], 1)])]
        else:
            hints = self._objective.bound_hints(row, literals, self.sheet)
        return cnf.trace.clause(literals, hints)

    def other_hints(self, literals: "list[int]") -> "Sequence[int]":
        return ()
