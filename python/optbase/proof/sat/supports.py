# cython: annotation_typing=False, infer_types=True, auto_pickle=False, binding=False
"""Claims on BDDs, totalizers and the forms of at-most-one, found from their gates alone.

In those circuits the operands of an AND read different inputs. So a wire implies that the inputs
below it weigh at least the sum of its operands' claims, or for an OR the least of them.
"""

from optbase.proof.sat.claims import Claim, Prover

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.sat.claims import Terms
    from optbase.proof.sat.wiring import Wiring

_ONE = 1  # a Python integer, also when compiled: masks have any length


class Supports:
    """`weights` are by the CNF's literals."""

    def __init__(self, wiring: "Wiring", weights: "dict[int, int]") -> None:
        self.prover = Prover(wiring, 2 * sum(weights.values()))
        self._wiring, self._weights = wiring, weights
        self._inputs: list[tuple[int, int]] = []  # the proof's literal, and its weight
        self._known: dict[int, tuple[Claim, int, int]] = {}  # with a mask of inputs, and the least

    def claim(self, root: int) -> Claim:
        stack = [root]
        cases: dict[int, list[list[int]]] = {}
        while stack:
            wire = stack.pop()
            if wire not in cases and wire not in self._known:
                cases[wire] = self._cases(wire)
                stack += [operand for case in cases[wire] for operand in case]
        for wire in sorted(cases):
            self._known[wire] = self._gate(wire, cases[wire]) if cases[wire] else self._input(wire)
        return self._known[root][0]

    def _cases(self, wire: int) -> "list[list[int]]":
        wiring = self._wiring
        if wiring.input_of(wire):
            return []
        return [
            [term] if wiring.is_or(term) or wiring.input_of(term) else wiring.operands(term)
            for term in (wiring.operands(wire) if wiring.is_or(wire) else [wire])
        ]

    def _input(self, wire: int) -> "tuple[Claim, int, int]":
        weight = self._weights[self._wiring.input_of(wire)]
        self._inputs.append((self._wiring.literal(wire), weight))
        return Claim(wire), _ONE << len(self._inputs) - 1, weight

    def _gate(self, wire: int, cases: "list[list[int]]") -> "tuple[Claim, int, int]":
        known = [[self._known[operand] for operand in case] for case in cases]
        least, mask = min([sum([each[2] for each in case]) for case in known]), 0
        for case in known:
            for each in case:
                mask |= each[1]
        claims = [[each[0] for each in case] for case in known]
        return self.prover.prove(wire, claims, self._terms(mask), least), mask, least

    def _terms(self, mask: int) -> "Terms":
        bits, inputs, terms = f"{mask:b}", self._inputs, {}
        for place in range(len(bits)):
            if bits[len(bits) - 1 - place] == "1":
                literal, terms[literal] = inputs[place]
        return terms
