"""Adders in the proof: the two outputs of each are the binary digits of its inputs' sum."""

from optbase.proof.sat.claims import Prover
from optbase.proof.sat.counts import Remainder, added
from optbase.proof.sat.supports import Supports

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.encoding.adders import Columns
    from optbase.proof.sat.counts import Links
    from optbase.proof.sat.wiring import Wiring


class Adders:
    """Defines all variables of some `sums`, whose first clause had the number `first`.

    `links` says for each sum that its bits and last carries spell no more than it is.
    """

    def __init__(self, wiring: "Wiring", sums: "Iterable[Columns]", first: int) -> None:
        self._wiring, self._first = wiring, first
        self._prover = Prover(wiring, 0)
        self._facts: dict[int, tuple[int, int]] = {}
        self._clauses: list[range] = []
        self.links = [self._add_up(columns) for columns in sums]

    def hints(self, index: int, literals: "list[int]") -> "tuple[int, ...]":
        """For that clause, if it is an adder's."""
        facts = self._facts.get(max(map(abs, literals), default=0), ())
        return facts if facts and any(self._first + index in run for run in self._clauses) else ()

    def _add_up(self, columns: "Columns") -> "Links":
        wiring, trace, links = self._wiring, self._wiring.trace, []
        for bit, (wires, queue, carries, clauses) in enumerate(columns.built):
            self._clauses.append(clauses)
            links += [{self._any_input(wire): 1 << bit} for wire in wires if wiring.is_or(wire)]
            at, size = 0, len(queue) - len(carries)
            for place, high in enumerate(carries, size):
                addends = queue[at : min(at + 3, place)]
                at += len(addends)
                rest = Remainder(self._prover, added({trace.literal(x): 1} for x in addends))
                trace.name(high, rest.digit(2))
                trace.name(queue[place], rest.digit(1))
                self._facts[high] = self._facts[queue[place]] = rest.low, rest.high
                links.append({rest.low: 1 << bit})
        self._prover.finish([step for facts in self._facts.values() for step in facts])
        return added(links)

    def _any_input(self, root: int) -> int:
        """The step that a group's wire is at most the sum of its inputs."""
        wiring, stack, inputs = self._wiring, [root], {}
        while stack:
            wire = stack.pop()
            stack += wiring.operands(wire)
            inputs[wiring.input_of(wire)] = 1
        return Supports(wiring, inputs).claim(root).step
