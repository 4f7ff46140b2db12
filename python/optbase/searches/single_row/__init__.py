"""The relaxation that keeps one row: its optimum bounds the problem's, and may solve it."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.lp.residual import is_small_enough, read_range, residual_of
from optbase.searches.search import StepwiseSearch
from optbase.tuning import (
    LEAST_ROW_SHARE,
    SINGLE_ROW_CHANCE,
    SINGLE_ROW_PATIENCE,
    SINGLE_ROWS,
    WORK_FOR_A_TABLE,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.residual import Residual
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


class SingleRow(StepwiseSearch):
    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self.chance, self.work = 0.5, 0

    def share(self) -> float:
        return self.chance / (1 - self.chance) / (1 + self.work / SINGLE_ROW_PATIENCE)

    def steps(self) -> Steps[None]:
        """Each row gets work that falls steeply with its share of the problem."""
        if not is_small_enough(self.shared.problem):
            return
        residual = yield from residual_of(self.shared)
        for share, ids in (yield from candidates(residual)):
            # Most problems have no such row, and need not load the tables.
            from optbase.searches.single_row.optimum import RowOptimum

            self.chance, self.work = SINGLE_ROW_CHANCE * share, 0
            budget = int(WORK_FOR_A_TABLE * share**10)
            try:
                for work in RowOptimum(self.shared, residual, ids, budget).solve():
                    self.work += work
                    yield work
                    if self.work > budget:
                        break
            except OutOfRoomError:
                pass
            yield 0


def candidates(residual: Residual) -> Steps[list[tuple[float, list[int]]]]:
    """The constraints worth solving alone, with their share of the problem's terms.

    The long equalities go together. So do two inequalities that are the whole problem.
    """
    store = residual.constraints
    starts = store.buffers()[0]
    lengths = {row: starts[row + 1] - starts[row] for row in range(len(store))}
    rows = {row: read_range(store, row) for row in lengths if 20 * lengths[row] >= store.terms}
    yield 20 * len(store) + 5 * sum([lengths[row] for row in rows])
    is_pair = len(store) == 2 and not residual.costs
    if is_pair and store.row(0)[3] is None and store.row(1)[3] is None:
        return [(1.0, [0, 1])]
    ids = sorted(rows, key=lambda row: -lengths[row])
    groups = [[row for row in ids if rows[row][2] == rows[row][3]]]
    groups += [[row] for row in ids if rows[row][2] < rows[row][3]]
    found = [(sum([lengths[row] for row in group]) / store.terms, group) for group in groups]
    found.sort(key=lambda candidate: -candidate[0])
    return [candidate for candidate in found[:SINGLE_ROWS] if candidate[0] >= LEAST_ROW_SHARE]
