"""The gates of a CNF under construction, and the way from them to clauses."""

from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import ALWAYS, NEVER, Gates
from optbase.tuning import DIRECT_FAVOUR, MOST_QUICK_CLAUSES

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
        self._mergers: dict[bool, Merger] = {}
        self._tseitin: Tseitin | None = None

    def merger(self, clauses: int) -> "Merger":
        """For sorters that are predicted to take so many clauses."""
        quick = not self.smallest and clauses <= MOST_QUICK_CLAUSES
        if quick not in self._mergers:
            from optbase.encoding.merger import Merger

            self._mergers[quick] = Merger(self.gates, self.exact, DIRECT_FAVOUR if quick else 1)
        return self._mergers[quick]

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
        self._mergers, self._tseitin = {}, None
