"""The gates of a CNF under construction, and the way from them to clauses."""

from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import ALWAYS, NEVER, Gates

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.merger import Merger
    from optbase.encoding.tseitin import Tseitin


class Circuit:
    """If `exact`, a gate's variable equals the gate. Otherwise the gate only implies it."""

    def __init__(self, top_id: int, exact: bool, smallest: bool) -> None:
        self.exact = exact
        self.smallest = smallest
        self.gates = Gates()
        self.clausifier = Clausifier(self.gates, top_id)
        self._merger: Merger | None = None
        self._tseitin: Tseitin | None = None

    @property
    def merger(self) -> "Merger":
        if self._merger is None:
            from optbase.encoding.merger import Merger

            self._merger = Merger(self.gates, self.exact)
        return self._merger

    @property
    def tseitin(self) -> "Tseitin":
        if self._tseitin is None:
            from optbase.encoding.tseitin import Tseitin

            self._tseitin = Tseitin(self.gates, self.clausifier)
        return self._tseitin

    def forbid(self, wire: int) -> None:
        """Write clauses that hold exactly where `wire` is false."""
        if self.exact:
            self.tseitin.fix(wire, NEVER)
        else:
            self.clausifier.forbid(wire)

    def demand(self, wire: int) -> None:
        """Write clauses that hold exactly where `wire` is true. It must be built as if exact."""
        self.tseitin.fix(wire, ALWAYS)

    def names(self, wires: "list[int]") -> "list[int]":
        """For each of `wires`, none of them constant, a literal that the wire implies."""
        return self.tseitin.names(wires) if self.exact else self.clausifier.names(wires)

    def forget(self) -> None:
        self.gates = Gates()
        self.clausifier.use(self.gates)
        self._merger = self._tseitin = None
