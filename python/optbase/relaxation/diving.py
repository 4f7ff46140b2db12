"""Looks for a solution by rounding one column after another, solving again after each."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.linear import Linear
    from optbase.relaxation.branching import Brancher
    from optbase.relaxation.knowledge import Steps

PIVOTS = 1000  # for one step
MIN_WORK = 2_000_000  # a dive may take this, and as much as all before it


class Diver:
    """Takes its rules in turn. A rule ranks a literal by its value in the relaxation."""

    def __init__(self, linear: Linear, brancher: Brancher) -> None:
        self.linear, self.brancher = linear, brancher
        self.rules = (self.switch_on, self.cheapest, self.guided)
        self.dives = self.work = 0

    def switch_on(self, literal: int, value: float) -> float:
        """Most models mean a choice by a true variable, which decides far more than a false one."""
        return value + ((self.linear.columns[literal >> 1] > 0) == literal & 1)

    def cheapest(self, literal: int, value: float) -> float:
        rises = self.brancher.rises(literal >> 1, value if literal & 1 else 1.0 - value)
        return value * (rises[~literal & 1] + 1e-6) / (rises[literal & 1] + 1e-6)

    def guided(self, literal: int, value: float) -> float:
        best = self.linear.known.best
        return value + (best is not None and best[self.linear.columns[literal >> 1]] == literal & 1)

    def dive(self) -> Steps[None]:
        """Start from a solved relaxation. Afterwards it must be solved again."""
        linear, domain = self.linear, self.linear.domain
        rule = self.rules[self.dives % len(self.rules)]
        self.dives += 1
        start, before = domain.size, linear.work
        snapshot = linear.basis.snapshot()
        alive = True
        while alive and linear.work < 2 * before + MIN_WORK:
            options = [(rule(2 * j + 1, value), 2 * j + 1) for j, value in linear.fractional]
            options += [(rule(2 * j, 1.0 - value), 2 * j) for j, value in linear.fractional]
            linear.meter.ticks += 120 * len(options)
            literal, size = max(options)[1], domain.size
            alive = domain.assume(literal) and (yield from linear.solve(PIVOTS))
            if not alive:
                domain.undo(size)
                alive = domain.assume(literal ^ 1) and (yield from linear.solve(PIVOTS))
        domain.undo(start)
        linear.resume(snapshot)
        self.work += linear.work - before
