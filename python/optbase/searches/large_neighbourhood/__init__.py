"""Large neighbourhood search: free a part of the incumbent, and give it to a small portfolio.

Each way to choose the part has its own size, which grows while such parts are searched to the end
and shrinks while they are not. The ways that have gained most for their work go more often.
"""

from optbase.portfolio.scheduler import Scheduler
from optbase.problem import FREE
from optbase.searches.large_neighbourhood.part import Part
from optbase.searches.large_neighbourhood.selection import Selector
from optbase.searches.search import Heuristic
from optbase.tuning import (
    FIRST_NEIGHBOURHOOD,
    FIRST_RENS,
    HINT_PATIENCE,
    NEIGHBOURHOOD_SHARE,
    RELAXED_PATIENCE,
    TURN,
    WORK_FOR_A_NEIGHBOURHOOD,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.searches.search import Steps

_SEARCHES = ("cutting_planes", "branch_and_cut")


class _Way:
    def __init__(self, select: "Callable[[bytes, float], bytes]", patience: int = 1) -> None:
        self.select, self.patience = select, patience
        self.share, self.clock, self.success, self.tries = FIRST_NEIGHBOURHOOD, 0.0, 1.0, 0

    def adapt(self, is_exhausted: bool, has_improved: bool, work: int) -> None:
        self.tries += 1
        factor = 1.1 + 1 / self.tries**0.5
        if is_exhausted:
            self.share = min(0.95, self.share * factor, 1 - (1 - self.share) / factor)
        elif not has_improved:
            self.share /= factor
        self.success += 0.3 * (has_improved - self.success)
        is_stuck = self.share < 0.01  # even its smallest parts are too hard
        self.clock += work / (0.03 + self.success) * (4 if is_stuck else 1)


class LargeNeighbourhood(Heuristic):
    lasting_share = NEIGHBOURHOOD_SHARE
    least_idle_work = 50 * WORK_FOR_A_NEIGHBOURHOOD

    def is_ready(self) -> bool:
        shared = self.shared
        return bool(shared.incumbent or shared.suggested or shared.guide is not None)

    def steps(self) -> "Steps[None]":
        shared, problem = self.shared, self.shared.problem
        allowance = WORK_FOR_A_NEIGHBOURHOOD + 3 * problem.constraints.terms
        if shared.suggested:
            given = bytearray([FREE]) * problem.variables
            for literal in shared.suggested:
                given[abs(literal) - 1] = literal > 0
            yield from self._search(bytes(given), HINT_PATIENCE * allowance)
            shared.suggested = None
        yield 4 * problem.constraints.terms
        if not len(problem.constraints):
            return
        self._selector = selector = Selector(problem, shared.seed)
        rens = _Way(lambda _, share: self._by_relaxation(b"", share), RELAXED_PATIENCE)
        ways, guide = [rens, _Way(self._by_relaxation, RELAXED_PATIENCE)], None
        ways += map(_Way, (selector.by_rows, selector.by_near_support))
        ways += map(_Way, (selector.at_random, selector.by_support))
        while True:
            if shared.guide is not guide:
                guide, rens.clock, rens.tries = shared.guide, 0.0, 0
                rens.share = min(FIRST_NEIGHBOURHOOD, FIRST_RENS / (1 + len(guide or ())))
            usable = ways[2 * (guide is None) :] if shared.incumbent else [rens]
            way = min(usable, key=lambda each: each.clock)
            way.clock = max(way.clock, max([each.clock for each in ways]) - 20 * allowance)
            values = way.select(shared.incumbent or b"", way.share)
            part = yield from self._search(values, way.patience * allowance)
            way.adapt(part.exhausted, part.incumbent is not None, part.work + part.overhead)
            allowance += 0 if part.incumbent else part.work // 25
            yield 3 * problem.variables

    def _search(self, values: bytes, allowance: int) -> "Steps[Part]":
        """Work that brings a solution counts half."""
        part, spent = Part(self.shared, values), 0
        scheduler = Scheduler(part, _SEARCHES)
        scheduler.retires = False
        counted: list[dict[str, int]] = [{} for _ in _SEARCHES]
        while not scheduler.finished and spent < allowance:
            best, work = part.cutoff, scheduler.turn(TURN // 2)
            spent += work // (2 if best > part.cutoff else 1)
            for tally, seen in zip(scheduler.tallies.values(), counted, strict=True):
                self.shared.tally.follow(tally.counters(), seen)
            yield work
            part.cutoff = min(part.cutoff, self.shared.cutoff)
        scheduler.close()
        yield part.overhead
        return part

    def _by_relaxation(self, model: bytes, share: float) -> bytes:
        """As in RINS (Danna, Rothberg and Le Pape 2005), or without an incumbent RENS.

        Free are the fractional variables, those where the two differ, and those of least reduced
        cost: with an incumbent, a random half of them.
        """
        guide = self.shared.guide or []
        values = bytearray([FREE]) * self.shared.problem.variables
        count = int(share * len(guide))
        chance = self._selector.at_random(bytes(len(values)), 0.5 if model else 1.0)
        for rank, literal in enumerate(guide):
            index = abs(literal) - 1
            if (rank >= count or not chance[index]) and (
                not model or model[index] == (literal > 0)
            ):
                values[index] = literal > 0
        return bytes(values)
