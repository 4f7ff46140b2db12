"""What the bases of a run were, what they cost, and whether they had a part in its answer."""

from optbase.portfolio.listener import Listener
from optbase.searches import SEARCHES
from optbase.tuning import STOCK_ALLOWANCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from optbase.base.stock import StockBases
    from optbase.portfolio.listener import Sorters
    from optbase.portfolio.options import Options
    from optbase.portfolio.shared import Shared

_FIRST_FEW = 10
_FORMS = {"bdd": "BDDs", "totalizer": "totalizers", "adders": "adders"}
_SORTER_FLAGS = {"constraint": "-cs", "objective": "-gs"}


class BaseAccount:
    """`first` describes the objective's sorters and the first others, or if it `lists_all`, all.

    `stock_cost` is None if it would take long to work out, or is not wanted.
    """

    def __init__(self, options: "Options", lists_all: bool = False, stock: bool = True) -> None:
        self.searched = self.cached = self.unproved = self.encoded = 0
        self.cost = self.binary_cost = self.checksum = 0
        self.stock_cost: int | None = 0 if stock else None
        self.first: list[dict[str, Any]] = []
        self.has_constraints = False  # whether all of them have been encoded
        self.is_inherited = False  # whether an earlier call of a `Solver` has encoded some
        self._options, self._lists_all = options, lists_all
        self._forms: set[tuple[str, str]] = set()  # the role and the form of each sum
        self._roles: set[str] = set()  # of the sorters
        self._priced: dict[Sorters, tuple[int, int, int, int]] = {}
        self._stock: StockBases | None = None

    def add_sum(self, role: str, form: str, sorters: "Sorters | None") -> "dict[str, Any] | None":
        """Returns what it has added to `first`, if anything."""
        self._forms.add((role, form))
        if sorters is None:
            return None
        if sorters not in self._priced:
            self._priced[sorters] = self._price(*sorters)
        cost, binary, stock, checksum = self._priced[sorters]
        self.encoded += 1
        self.cost += cost
        self.binary_cost += binary
        self.stock_cost = None if self.stock_cost is None else self.stock_cost + stock
        self.checksum = (self.checksum + checksum) % (1 << 52)
        is_new = role not in self._roles
        self._roles.add(role)
        if not (self._lists_all or is_new or len(self.first) < _FIRST_FEW):
            return None
        coefficients, base, _ = sorters
        self.first.append({"role": role, "terms": len(coefficients), "base": base, "cost": cost})
        return self.first[-1]

    def state(self) -> object:
        """Equal as long as nothing has been added."""
        return self.searched, self.cached, self.encoded, self.has_constraints, len(self._forms)

    def as_dict(self, shared: "Shared") -> "dict[str, Any]":
        return {
            "summary": self.summary(shared),
            "searched": self.searched,
            "optimal": self._optimal(),
            "encoded": self.encoded,
            "cost": self.cost,
            "stock_cost": self.stock_cost,
            "binary_cost": self.binary_cost,
            "sorters": list(self.first),
        }

    def summary(self, shared: "Shared") -> str:
        searched = f"{self.searched} searched"
        if callable(self._options.base):
            searched += " as stock does"
        elif self.searched:
            searched += f", {self._optimal()} proved optimal"
        if not self.encoded:
            cause = self._why_none(shared)[0]
            return f"{searched}, none used: {cause}" if self.searched else f"none needed: {cause}"
        sums = f"{self.encoded} sum{'s' * (self.encoded != 1)} as sorters"
        stock = "not worked out" if self.stock_cost is None else self.stock_cost
        beside = f"stock's {stock}, binary {self.binary_cost}"
        return f"{searched}; {sums}, of cost {self.cost} by {self._options.cost_name} ({beside})"

    def advice(self, shared: "Shared", exports: bool) -> str:
        """For a user who has named a base that did not decide the run; else ""."""
        solver = shared.solved_by
        if not self.encoded:
            reasons = filter(None, self._why_none(shared, exports))
            return f"the base had no part: {'; '.join(reasons)}"
        if solver == "core_guided" and "constraint" not in self._roles:
            cause = "core_guided does not use the objective's sorters"
            return f"the base did not decide the run: {cause}; pass --descent=bounds --relax=off"
        if solver in (None, "classic", "enumeration", "core_guided", "solution_improving"):
            return ""
        return f"the base did not decide the run: {solver} uses none; {_cure(solver)}"

    def _optimal(self) -> int:
        return 0 if callable(self._options.base) else self.searched - self.unproved

    def _why_none(self, shared: "Shared", exports: bool = False) -> tuple[str, str]:
        """The cause, and what to pass instead, if anything."""
        solver = shared.solved_by
        if self.is_inherited:
            return "the encoding is that of an earlier call", ""
        if others := sorted(each for each in self._forms if each[1] in _FORMS):
            flags = dict.fromkeys(_SORTER_FLAGS[role] for role, _ in others)
            return self._why_not_sorters(others), f"pass {' '.join(flags)} for sorters"
        if not self.has_constraints and solver:
            return f"{solver} settled the problem before it was encoded", _cure(solver)
        if not self.has_constraints:
            return "the run ended before the problem was encoded", _cure(solver)
        costs = shared.problem.objective[1]
        if "objective" not in dict(self._forms) and costs and min(costs) != max(costs):
            cause = "the only weighted sum is the objective, which was not encoded"
            cure = "pass -goal=N to bound it" if exports else "pass --bases-only to see its base"
            return cause, cure
        cause = "once simplified, the problem has only clauses and cardinality constraints"
        return cause, "" if exports else "name no base, and all searches start at once"

    def _why_not_sorters(self, others: list[tuple[str, str]]) -> str:
        asked = {"constraint": self._options.form, "objective": self._options.objective_form}
        forced = dict.fromkeys(_FORMS[form] for role, form in others if asked[role] != "mixed")
        chosen = dict.fromkeys(_FORMS[form] for role, form in others if asked[role] == "mixed")
        causes = [f"{' or '.join(chosen)} were smaller than sorters"] * bool(chosen)
        causes += [f"{' and '.join(forced)} were asked for"] * bool(forced)
        return ", and ".join(causes)

    def _price(
        self, coefficients: tuple[int, ...], base: tuple[int, ...], key: "Any"
    ) -> tuple[int, int, int, int]:
        """The cost in this base, in binary and in stock's, and a checksum."""
        from optbase.base import base_cost, binary_base
        from optbase.base.stock import StockBases
        from optbase.costs import resolve_cost
        from optbase.encoding import Clauses

        price = self._options.cost
        if price == "clauses":
            price = Clauses(coefficients, *key) if key else resolve_cost(coefficients, price, None)
        stock = base if callable(self._options.base) else None
        if stock is None and self.stock_cost is not None:
            self._stock = self._stock or StockBases(STOCK_ALLOWANCE)
            if (stock := self._stock.find(list(coefficients))) is None:
                self.stock_cost = None
        bases = (base, binary_base(coefficients), base if stock is None else stock)
        costs = {each: base_cost(coefficients, each, price) for each in set(bases)}
        return costs[base], costs[bases[1]], costs[bases[2]], hash((coefficients, base))


class Accountant(Listener):
    """A listener that keeps such an account."""

    bases: BaseAccount

    def base(self, cached: bool, proved: bool) -> None:
        self.bases.cached += cached
        self.bases.searched += not cached
        self.bases.unproved += not proved

    def encoded(self, role: str, form: str, sorters: "Sorters | None") -> None:
        self.bases.add_sum(role, form, sorters)

    def constraints_encoded(self) -> None:
        self.bases.has_constraints = True


def _cure(solver: str | None) -> str:
    if solver is None or solver in SEARCHES or solver == "presolve":
        return "pass --relax=off --presolve=off, and no --search, to leave it to SAT"
    return "pass --bases-only to see the bases"
