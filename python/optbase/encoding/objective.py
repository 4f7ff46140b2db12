"""A sum that is encoded once and bounded under assumptions."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.circuit import Circuit
    from optbase.encoding.threshold import Sum


class EncodedObjective:
    """The handle on an objective's clauses. Each form says how to bound the plan's terms.

    A bound needs no tare if `bound + 1 - least` is a multiple of `top_weight`. `variables` are
    those made so far that a later bound can mention, apart from the objective's own. One of them,
    `never`, is always false.
    """

    def __init__(self, total: "Sum", circuit: "Circuit", outputs: "list[int]") -> None:
        self.least = total.least
        self.top_weight = total.unit
        self._sum = total
        self._circuit = circuit
        gates = circuit.gates
        heavy = circuit.names([gates.any_of(gates.inputs(total.heavy))]) if total.heavy else []
        self._light = [-literal for literal in heavy]
        self.never = circuit.clausifier.new_variable()
        self._undecided = len(total.terms)
        circuit.clausifier.add_clause([-self.never])
        self.variables = sorted(set(map(abs, [self.never, *heavy, *outputs])))

    def at_most(self, bound: int) -> "list[int]":
        """Literals under which the clauses hold exactly where the sum is at most `bound`."""
        if bound >= self._sum.greatest:
            return []
        if bound < self.least:
            return [self.never]
        return self._light + self._within(self._room(bound))

    def tighten(self, bound: int) -> None:
        """Emit unit clauses that follow from `bound`, and so from every bound below it."""
        if bound < self.least:
            self._circuit.clausifier.add_clause([self.never])
        elif bound < self._sum.greatest:
            terms, room = self._sum.terms, self._room(bound)
            units = self._light + self._implied(room)
            while self._undecided and terms[self._undecided - 1][0] > room:
                self._undecided -= 1
                units.append(-terms[self._undecided][1])
            for literal in units:
                self._circuit.clausifier.add_clause([literal])

    def for_good(self, bound: int) -> "list[list[int]]":
        """Clauses that hold the sum to `bound` or less, and leave every lower bound exact."""
        if not self.least <= bound < self._sum.greatest:
            return [[self.never]] if bound < self.least else []
        room = self._room(bound)
        return [[literal] for literal in self._light + self._implied(room)] + self._rest(room)

    def _room(self, bound: int) -> int:
        if bound > self._sum.upper:
            raise ValueError(f"bound {bound} is above upper, which was given as {self._sum.upper}")
        return (bound - self.least) // self._sum.unit

    def _within(self, room: int) -> "list[int]":
        """Assumptions that hold the terms to `room` or less."""
        raise NotImplementedError

    def _implied(self, room: int) -> "list[int]":
        """Those of the assumptions for `room` that can stay for any less."""
        return self._within(room)

    def _rest(self, room: int) -> "list[list[int]]":
        """Clauses that stand in, for good, for the assumptions that cannot stay."""
        return []

    def _denied(self, wire: int) -> "list[int]":
        return [-literal for literal in self._circuit.names([wire])] if wire else []
