"""The searches of the portfolio. Each is one module and one line of SEARCHES."""

from optbase.tuning import LNS_HEAD_START, MIP_HEAD_START, RELAXATION_HEAD_START, SAT_HEAD_START

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Search


class Entry:
    """`name` is also the module. It is imported once the others have had `head_start` work.

    One with no head start `is_early`: it is cheap to set up, and does not wait for presolve.
    Only one that `is_certified` runs under a proof.
    """

    def __init__(
        self, name: str, class_name: str, head_start: int, summary: str, is_certified: bool = False
    ) -> None:
        self.is_certified = is_certified
        self.is_early = not head_start
        self.asks_oracle = name in ("core_guided", "solution_improving")
        self.is_complete = self.asks_oracle or name == "cutting_planes"  # it never gives up
        self.name = name
        self.head_start = head_start
        self.summary = summary
        self._class_name = class_name

    def start(self, shared: "Shared") -> "Search":
        module = __import__(f"optbase.searches.{self.name}", fromlist=[self._class_name])
        search: Search = getattr(module, self._class_name)(shared)
        return search


SEARCHES = {
    entry.name: entry
    for entry in (
        Entry(
            "core_guided",
            "CoreGuided",
            SAT_HEAD_START,
            "SAT from below, by unsatisfiable cores",
            True,
        ),
        Entry("solution_improving", "SolutionImproving", SAT_HEAD_START, "SAT from above", True),
        Entry("cutting_planes", "CuttingPlanes", 0, "conflict-driven, native", True),
        Entry(
            "single_row", "SingleRow", RELAXATION_HEAD_START, "dynamic programming on one row", True
        ),
        Entry("parity", "Parity", RELAXATION_HEAD_START, "Gaussian elimination modulo 2", True),
        Entry("lookahead", "Lookahead", RELAXATION_HEAD_START, "for dense soft clauses", True),
        Entry("branch_and_cut", "BranchAndCut", MIP_HEAD_START, "over the linear relaxation", True),
        Entry(
            "linear_relaxation",
            "LinearRelaxation",
            MIP_HEAD_START,
            "by HiGHS, if it is large",
            True,
        ),
        Entry("local_search", "LocalSearch", 0, "flips, under weighted constraints", True),
        Entry(
            "large_neighbourhood", "LargeNeighbourhood", LNS_HEAD_START, "near the incumbent", True
        ),
    )
}
