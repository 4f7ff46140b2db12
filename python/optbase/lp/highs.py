"""HiGHS's dual simplex method, for relaxations too large for ours. Every call into it is here.

It works in doubles, so nothing that it returns is trusted: lp/multipliers.py concludes.
"""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from optbase.problem import NONE, WIDE, poll
from optbase.tuning import EAGER_ROWS, HIGHS_PIVOTS, HIGHS_WORK_PER_TERM

if TYPE_CHECKING:
    from optbase.problem.problem import Problem
    from optbase.searches.search import Steps

_VIOLATION = 1e-6


@contextmanager
def _signals_held() -> Iterator[None]:
    """Threads that start meanwhile inherit this, and so leave signals to the caller's."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows hands no signal to such a thread
        yield
        return
    held = {signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGXCPU}
    before = signal.pthread_sigmask(signal.SIG_BLOCK, held)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


with _signals_held():
    import highspy
    import numpy as np


def _poll(event: Any) -> None:
    """HiGHS calls this about every hundred pivots. An exception must wait until it has returned."""
    try:
        poll()
    except BaseException as error:
        event.user_data.append(error)
        event.interrupt()


class HighsRelaxation:
    """Column j is variable j + 1. Rows enter as they are violated; those beyond 62 bits never do.

    Each row is divided by its largest coefficient, and the objective by `unit`.
    """

    def __init__(self, problem: Problem) -> None:
        self._highs = highs = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
            highs.setOptionValue(option, value)
        with _signals_held():  # HiGHS has one pool of threads, and refuses to resize it
            if highs.run() == highspy.HighsStatus.kError:
                highs.setOptionValue("threads", 0)
        self._raised: list[BaseException] = []
        highs.cbSimplexInterrupt.subscribe(_poll, self._raised)
        self._read(problem)
        literals, costs = problem.objective
        self.unit = max(1, sum(costs) // max(1, len(costs)))
        width, signed = problem.variables, np.array(literals, dtype=np.int64)
        cost, upper = np.zeros(width), np.zeros(width)
        cost[abs(signed) - 1] = np.sign(signed) * np.array([each / self.unit for each in costs])
        upper[self._columns] = upper[abs(signed) - 1] = 1
        highs.addVars(width, np.zeros(width), upper)
        highs.changeColsCost(width, np.arange(width, dtype=np.int32), cost)
        self.point: Any = (cost < 0).astype(float)
        self._active = np.zeros(0, dtype=np.int64)
        self._terms, self._width, self.pivots = 0, int(upper.sum()), 0
        self.is_infeasible = False
        is_eager = self._lower == self._upper if len(self._lower) > EAGER_ROWS else True
        self._activate(np.flatnonzero(self._is_waiting & is_eager))

    def _read(self, problem: Problem) -> None:
        starts, literals, weights, lower, upper = map(np.asarray, problem.constraints.buffers())
        first, self._starts, self._columns = starts[:-1], starts, abs(literals) - 1
        largest = np.maximum.reduceat(weights, first)
        self._is_waiting = (largest != WIDE) & (lower != WIDE) & (upper != WIDE)
        self._largest = largest
        self._values = weights * np.sign(literals) / np.repeat(largest, np.diff(starts))
        shift = np.add.reduceat(np.minimum(self._values, 0), first)
        self._lower = lower / largest + shift
        self._upper = np.where(upper == NONE, highspy.kHighsInf, upper / largest + shift)

    def _activate(self, rows: Any) -> None:
        lengths = self._starts[rows + 1] - self._starts[rows]
        starts = np.cumsum(lengths) - lengths
        terms = np.repeat(self._starts[rows] - starts, lengths) + np.arange(lengths.sum())
        entries = starts.astype(np.int32), self._columns[terms], self._values[terms]
        self._highs.addRows(len(rows), self._lower[rows], self._upper[rows], len(terms), *entries)
        self._is_waiting[rows] = False
        self._active, self._terms = np.append(self._active, rows), self._terms + len(terms)

    def solve(self) -> Steps[bool]:
        """Some more pivots, and then the rows that they violate. True if there is more to do."""
        highs, status = self._highs, highspy.HighsModelStatus
        limit = max(HIGHS_PIVOTS, self.pivots // 4)
        highs.setOptionValue("simplex_iteration_limit", limit)
        highs.run()
        if self._raised:
            raise self._raised.pop()
        pivots = max(0, highs.getInfo().simplex_iteration_count)
        self.pivots += pivots
        size = self._width + len(self._active)
        yield HIGHS_WORK_PER_TERM * (self._terms + 8 * size) + pivots * (
            3000 + self._terms // 10 + size // 8
        )
        self.is_infeasible = highs.getModelStatus() == status.kInfeasible
        if highs.getModelStatus() != status.kOptimal:
            return bool(highs.getModelStatus() == status.kIterationLimit)
        self.point = np.array(highs.getSolution().col_value)
        sums = np.add.reduceat(self._values * self.point[self._columns], self._starts[:-1])
        excess = np.maximum(self._lower - sums, sums - self._upper) * self._is_waiting
        violated = np.flatnonzero(excess > _VIOLATION)
        order = np.argsort(-excess[violated], kind="stable")
        self._activate(violated[order[: EAGER_ROWS + len(self._active)]])
        yield len(self._columns)
        return bool(len(violated))

    def multipliers(self) -> list[tuple[int, float]]:
        """(row, multiplier of the row as it is stored): the duals in `unit`s, or else a ray."""
        if self.is_infeasible:
            duals = np.array(self._highs.getDualRay()[2])
        else:
            duals = np.array(self._highs.getSolution().row_dual)
        used = np.flatnonzero(abs(duals) > 1e-11)
        rows = self._active[used]
        return list(zip(rows.tolist(), (duals[used] / self._largest[rows]).tolist(), strict=True))

    def values(self) -> list[float]:
        """For each variable from 1, in the last optimum."""
        values: list[float] = self.point.tolist()
        return values
