"""The clauses that a template has stamped. Their gates are made only if the proof needs them."""

from optbase.encoding.choice import Planner
from optbase.encoding.circuit import Circuit
from optbase.encoding.threshold import Constraint
from optbase.proof.sat.circuits import Sheet
from optbase.proof.sat.trace import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.plan import Plan
    from optbase.proof.sat.premises import Premises
    from optbase.proof.sat.rows import RowClauses


class Copy(Source):
    """They are those of `pattern` with other literals, and with new variables above `top_id`."""

    def __init__(self, premises: "Premises", pattern: "Plan", top_id: int, like: Circuit) -> None:
        self._premises, self._pattern, self._top_id, self._like = premises, pattern, top_id, like
        self._clauses: RowClauses | None = None
        self.is_cheap = premises.is_small()

    def define(self, variable: int) -> int:
        return self._built().define(variable)

    def step(self, index: int, literals: "list[int]") -> int:
        return self._premises.implied(literals) or self._built().step(index, literals)

    def _built(self) -> "RowClauses":
        if self._clauses is None:
            from optbase.proof.sat.rows import RowClauses

            exact, smallest, premises = self._like.exact, self._like.smallest, self._premises
            planner = Planner(self._base, exact, smallest, rival_bases=False)
            plan = planner.plan(Constraint(*premises.stated, apart=True), self._pattern.form)
            sheet = Sheet(premises.rows.trace, Circuit(self._top_id, exact, smallest))
            self._clauses = RowClauses(premises, sheet, plan)
            sheet.circuit = self._like  # it merges alike, and the other's tables are large
        return self._clauses

    def _base(self, coefficients: "list[int]", price: object) -> "tuple[int, ...]":
        """That of the pattern's side with these coefficients."""
        sides, chains = self._pattern.sides, self._pattern.chains  # type: ignore[attr-defined]
        side = next(k for k in chains if [term[0] for term in sides[k].terms] == coefficients)
        base: tuple[int, ...] = chains[side].base
        return base
