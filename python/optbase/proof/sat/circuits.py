"""What the clauses of constraints and of objectives have in common: those between gates."""

from optbase.proof.sat.trace import Source
from optbase.proof.sat.wiring import Wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from optbase.encoding.circuit import Circuit
    from optbase.proof.sat.adders import Adders
    from optbase.proof.sat.trace import Trace


class Sheet:
    """The gates that a circuit has now, until it forgets them. Most never reach the proof."""

    def __init__(self, trace: "Trace", circuit: "Circuit") -> None:
        self.trace, self.circuit, self.gates = trace, circuit, circuit.gates
        self._wiring: Wiring | None = None

    @property
    def wiring(self) -> Wiring:
        if self._wiring is None:
            self._wiring = Wiring(self.trace, self.gates)
        return self._wiring


class CircuitClauses(Source):
    """Clauses over the gates of `sheet`, and over adders. None has a variable above `last`."""

    is_cheap = False
    sheet: Sheet
    last: int

    def adders(self) -> "Adders | None":
        """They are defined at the first call."""
        return None

    def other_hints(self, literals: "list[int]") -> "Sequence[int]":
        """For a clause that is neither a gate's nor an adder's. With none, it must still be RUP."""
        raise NotImplementedError

    def define(self, variable: int) -> int:
        wiring = self.sheet.wiring
        if wire := wiring.named(variable):
            return wiring.literal(wire)
        self.adders()
        return wiring.trace.literal(variable)

    def step(self, index: int, literals: "list[int]") -> int:
        wiring, adders = self.sheet.wiring, self.adders()
        hints: Sequence[int] = adders.hints(index, literals) if adders else ()
        head = wiring.named(literals[-1]) if literals else 0
        if not hints and self.sheet.circuit.exact:  # such clauses are of too many shapes for hints
            self.other_hints(literals)
        elif not hints and head:
            hints = wiring.reach(head, {-literal for literal in literals[:-1]}, self.last)
        elif not hints:
            hints = self.other_hints(literals)
        return wiring.trace.clause(literals, hints)


def top_down(wiring: Wiring, wire: int, ends: "set[int]") -> "list[int]":
    """Hints that carry a true `wire` down a comparison, as far as `ends`."""
    hints: list[int] = []
    wiring.descend(wire, ends, hints)
    return hints[::-1]
