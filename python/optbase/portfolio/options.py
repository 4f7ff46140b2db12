"""What a run can be told. docs/solver.md describes each option under its flag."""

from optbase.searches import SEARCHES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from optbase.base import Price
    from optbase.problem.problem import Problem

_DESCENTS = {"bounds": "solution_improving", "cores": "core_guided"}


class Options:
    """The class holds the defaults."""

    # The name of a search, "binary", radices, or a function from coefficients to radices.
    base: "str | tuple[int, ...] | Callable[[Sequence[int]], tuple[int, ...]]" = "hashbb"
    cost: "str | Price" = "clauses"
    cost_name = "clauses"
    max_radix: int | None = None
    primes_only = False
    budget: int | None = None
    lead = 0  # the work for which SAT runs alone at the start: not 0 if the user has named a base

    form = "mixed"
    objective_form = "mixed"
    bdd_threshold: float | None = None
    sorter_threshold: float | None = None
    objective_bias = 3.0
    exact = False
    smallest = False

    search: "Sequence[str]" = ()
    descent = "both"
    relax: bool | None = None
    presolve = True
    threads = 1  # 0 is one for each CPU
    gap = 0.0
    polarity = 1
    seed = 0
    proof_format: str | None = None  # None without a proof

    def leaves_the_base_open(self) -> bool:
        """Whether all that is asked of a base is few clauses."""
        limited = self.lead or self.max_radix or self.primes_only or self.budget is not None
        return self.base == "hashbb" and self.cost == "clauses" and not limited

    def first_phases(self, problem: "Problem") -> list[int]:
        """The objective's literals, each in its cheap sign unless `polarity` says otherwise."""
        terms = zip(*problem.objective, strict=True) if self.polarity else ()
        return [-term if cost * self.polarity > 0 else term for term, cost in terms]

    def searches(self, can_pause: bool = True) -> list[str]:
        """Those of `search`, or all, less what `descent`, `relax` and a proof leave out."""
        relax, descent = self.relax, self.descent
        if relax is None:
            relax = bool(self.search) or self.form == self.objective_form == "mixed"
        if descent == "both" and not can_pause and not self.search:
            descent = "bounds"  # an engine that cannot be paused serves one search

        def wanted(name: str) -> bool:
            if self.proof_format and not SEARCHES[name].is_certified:
                return False
            if name in _DESCENTS.values():
                return descent == "both" or name == _DESCENTS[descent]
            return relax

        return [name for name in SEARCHES if name in (self.search or SEARCHES) and wanted(name)]
