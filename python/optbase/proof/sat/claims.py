# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Claims: if this wire is true, that sum is at least so much.

Each is proved from claims on the wire's operands. Nothing is ever said of a false wire, so no
sorter has to be shown to sort.
"""

from optbase.encoding.gates import ALWAYS, NEVER
from optbase.proof.derivation import Derivation
from optbase.proof.sat.wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Terms = dict[int, int]
    """A coefficient for each of some literals of the proof."""


class Claim:
    """`factor` times `step` says it. An input that is itself the sum needs no step."""

    def __init__(self, wire: int, step: int = 0, factor: int = 1) -> None:
        self.wire, self.step, self.factor = wire, step, factor


class Prover:
    """`large` is above any coefficient that a wire's variable has in a sum of claims.

    scratch: the steps that can go once the last claim has been used.
    trail: hints that carry false values through the gates of all claims so far.
    """

    def __init__(self, wiring: Wiring, large: int) -> None:
        self.wiring, self.proof, self.gates = wiring, wiring.proof, wiring.gates
        self.scratch: list[int] = []
        self.trail: list[int] = []
        self._large = large
        self._derivation = Derivation()

    def keep(self, step: int) -> int:
        """Until `finish`."""
        self.scratch.append(step)
        return step

    def finish(self, lasting: "Sequence[int]" = ()) -> None:
        kept = set(lasting)
        self.wiring.trace.proof.retire([step for step in self.scratch if step not in kept])
        self.scratch, self.trail = [], []

    def any_of(self, cases: "list[list[Claim]]") -> int:
        """The OR of the AND of each case."""
        wire = NEVER
        for case in cases:
            wire = self.gates.either(wire, self._all_of(case))
        return wire

    def prove(
        self,
        wire: int,
        cases: "list[list[Claim]]",
        terms: "Terms",
        degree: int,
        facts: "Sequence[int]" = (),
        given: "Sequence[int]" = (),
    ) -> Claim:
        """That `terms`, all positive, reach `degree` if `wire` does, which is an OR of `cases`.

        With `facts` added, each case must imply that, once the steps `given` have propagated.
        """
        if wire == NEVER:
            return Claim(NEVER)
        proof, literal = self.proof, self.wiring.literal(wire)
        reasons, hints = self.prepare(wire, cases)
        row = terms.copy()
        own = row.pop(literal, 0)  # of an input
        row[-literal] = degree - own
        base = proof.suppose_not((list(row), list(row.values()), degree - own))
        steps = [base, *given]
        if facts:
            base = proof.combine([(step, 1) for step in (base, *facts)])
            steps.append(base)
        self._exclude(base, cases, reasons, steps)
        return Claim(wire, self.keep(proof.refute(steps + hints)))

    def deny(self, wire: int, cases: "list[list[Claim]]", step: int) -> int:
        """That `wire`, an OR of `cases`, is false: `step` contradicts each."""
        literal = self.wiring.literal(wire)
        reasons, hints = self.prepare(wire, cases)
        steps = [step]
        self._exclude(step, cases, reasons, steps)
        self.scratch += steps[1:]
        return self.proof.clause((-literal,), steps + hints)

    def _all_of(self, case: "list[Claim]") -> int:
        wire = ALWAYS
        for claim in case:
            wire = self.gates.both(wire, claim.wire)
        return wire

    def prepare(
        self, root: int, cases: "list[list[Claim]]"
    ) -> "tuple[list[Sequence[int]], list[int]]":
        """For each case, steps by which its wire implies those of its claims; and the hints that
        make `root` false once all cases are. All is defined here, outside any subproof."""
        wiring, wires = self.wiring, []
        reasons: list[Sequence[int]] = []
        for case in cases:
            wire = self._all_of(case)
            wires.append(wire)
            if len(case) == 1:
                reasons.append(())
            elif len(case) == 2 and wiring.is_and_of(wire, case[0].wire, case[1].wire):
                reasons.append(self._plain_and(wire, case))
            else:
                reasons.append(self._implications(wire, case))
            self.trail += reasons[-1]
        hints: list[int] = []
        wiring.falsify(root, wires, hints)
        self.trail += hints
        return reasons, hints

    def _plain_and(self, wire: int, case: "list[Claim]") -> "Sequence[int]":
        wiring = self.wiring
        if abs(wiring.literal(case[0].wire)) == abs(wiring.literal(case[1].wire)):
            return self._implications(wire, case)
        return (wiring.forward(wire),)

    def _implications(self, wire: int, case: "list[Claim]") -> "Sequence[int]":
        """Where the AND has more operands, or one has absorbed another."""
        wiring, chain = self.wiring, [ALWAYS]
        for claim in case:
            chain += claim.wire, self.gates.both(chain[-1], claim.wire)
        hints, literal = wiring.steps(reversed(chain)), wiring.literal(wire)
        others = {wiring.literal(claim.wire) for claim in case if claim.wire != ALWAYS} - {literal}
        return [self.keep(self.proof.clause((-literal, other), hints)) for other in sorted(others)]

    def _exclude(
        self,
        base: int,
        cases: "list[list[Claim]]",
        reasons: "list[Sequence[int]]",
        steps: "list[int]",
    ) -> int:
        """Adds to `steps` one for each case, which propagates that its wire is false."""
        derivation = self._derivation
        for index in range(len(cases)):
            derivation.restart(base)
            for claim in cases[index]:
                if claim.step:
                    derivation.add_step(claim.step, claim.factor)
            for step in reasons[index]:
                derivation.add_step(step, self._large)
            if len(derivation) > 1:
                steps.append(self.proof.derive(derivation))
        return 0
