"""Looks for a solution by rounding one column after another, solving again after each."""

from __future__ import annotations

from optbase.tuning import DIVE_PIVOTS, WORK_FOR_A_DIVE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.program import LinearProgram
    from optbase.searches.branch_and_cut.branching import Brancher
    from optbase.searches.search import Steps


class Diver:
    """Takes its rules in turn. A rule ranks a literal by its value in the relaxation."""

    def __init__(self, lp: LinearProgram, brancher: Brancher) -> None:
        self.lp, self.brancher = lp, brancher
        self.dives = self.work = 0

    def switch_on(self, literal: int, value: float) -> float:
        """Most models mean a choice by a true variable, which decides far more than a false one."""
        return value + ((self.lp.form.columns[literal >> 1] > 0) == literal & 1)

    def cheapest(self, literal: int, value: float) -> float:
        rises = self.brancher.rises(literal >> 1, value if literal & 1 else 1.0 - value)
        return value * (rises[~literal & 1] + 1e-6) / (rises[literal & 1] + 1e-6)

    def guided(self, literal: int, value: float) -> float:
        best, column = self.lp.shared.incumbent, self.lp.form.columns[literal >> 1]
        return value + (best is not None and best[abs(column) - 1] ^ (column < 0) == literal & 1)

    def dive(self) -> Steps[None]:
        """Start from a solved relaxation. Afterwards it must be solved again."""
        lp, domain = self.lp, self.lp.domain
        rule = (self.switch_on, self.cheapest, self.guided)[self.dives % 3]
        self.dives += 1
        start, before = domain.size, lp.work
        snapshot = lp.basis.snapshot()
        alive, lp.at_root = True, False
        trail, lp.trail = lp.trail, None
        while alive and lp.work < 2 * before + WORK_FOR_A_DIVE:
            options = [(rule(2 * j + 1, value), 2 * j + 1) for j, value in lp.fractional]
            options += [(rule(2 * j, 1.0 - value), 2 * j) for j, value in lp.fractional]
            lp.meter.ticks += 120 * len(options)
            literal, size = max(options)[1], domain.size
            alive = domain.assume(literal) and (yield from lp.solve(DIVE_PIVOTS))
            if not alive:
                domain.undo(size)
                alive = domain.assume(literal ^ 1) and (yield from lp.solve(DIVE_PIVOTS))
        domain.undo(start)
        lp.trail = trail
        lp.resume(snapshot)
        self.work += lp.work - before
