"""Reliability branching (Achterberg, Koch and Martin 2005): trials initialise pseudo-costs."""

from __future__ import annotations

from optbase.tuning import LOOKAHEAD, RELIABLE, TRIAL_PIVOTS, TRIAL_SHARE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.program import LinearProgram
    from optbase.searches.search import Steps


class Brancher:
    """`gain[literal]` is the mean rise in cost for each unit that the literal's value rises."""

    def __init__(self, lp: LinearProgram) -> None:
        self.lp = lp
        self.gain = [0.0] * (2 * lp.rows.width)
        self.count = [0] * (2 * lp.rows.width)
        self.mean, self.observations = 1.0, 0
        self.work = 0

    def observe(self, literal: int, distance: float, rise: float) -> None:
        gain = max(rise, 0.0) / max(distance, 0.01)
        self.count[literal] += 1
        self.gain[literal] += (gain - self.gain[literal]) / self.count[literal]
        self.observations += 1
        self.mean += (gain - self.mean) / self.observations

    def rises(self, column: int, value: float) -> tuple[float, float]:
        """The expected rises in cost when the column becomes 0 and 1."""
        down = self.gain[2 * column] if self.count[2 * column] else self.mean
        up = self.gain[2 * column + 1] if self.count[2 * column + 1] else self.mean
        return down * value, up * (1.0 - value)

    def choose(self) -> Steps[tuple[int, float] | int]:
        """A fractional column and its value, or a literal that a trial has proved."""
        lp = self.lp
        floor = 1e-3 * self.mean + 1e-12
        ranked = []
        for column, value in lp.fractional:
            down, up = self.rises(column, value)
            ranked.append(((down + floor) * (up + floor), column, value))
        ranked.sort(reverse=True)
        lp.meter.ticks += 200 * len(ranked)
        best, best_score = ranked[0][1:], -1.0
        cost, saved, misses = lp.cost(), False, 0
        for score, column, value in ranked:
            if min(self.count[2 * column], self.count[2 * column + 1]) < RELIABLE:
                if self.work > TRIAL_SHARE * lp.work + 200_000:
                    break
                if not saved:
                    lp.basis.save()
                    saved = True
                score = 1.0
                for literal, distance in ((2 * column + 1, 1.0 - value), (2 * column, value)):
                    result = lp.trial(literal, TRIAL_PIVOTS)
                    work = lp.spent()
                    self.work += work
                    yield work
                    if result is None:
                        return literal ^ 1
                    self.observe(literal, distance, result - cost)
                    score *= max(result - cost, 0.0) + floor
            if score > best_score:
                best, best_score, misses = (column, value), score, 0
            else:
                misses += 1
                if misses == LOOKAHEAD:
                    break
        return best
