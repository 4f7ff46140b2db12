"""The SAT engine, asked in slices of work so that searches can take turns.

Work is counted, never timed, so that runs repeat exactly. A unit is about 10 ns. A search is a
generator that yields the work it has done whenever it could pause.
"""

from optbase.solving.host import Host
from optbase.solving.standing import Standing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

WORK_PER_PROPAGATION = 25
WORK_PER_CLAUSE = 100
_WORK_PER_CALL = 2_000
_SHORTEST_SLICE = 1_000_000


class Engine:
    def __init__(self, host: Host, standing: Standing) -> None:
        self._host = host
        self._standing = standing
        self.spent = 0
        self.can_pause = bool(host.settings.can_pause)
        self.core: list[int] = []

    def solve(
        self, assumptions: list[int], work: int | None = None
    ) -> "Generator[int, None, bool | None]":
        """One slice: whether the assumptions have a model, or None if that is still open.

        A model is offered to the standing. A refutation leaves in `core` the assumptions that it
        used; if it used none, no solution is wanted any more.
        """
        host = self._host
        if work is None:
            # CaDiCaL starts its schedule of modes anew at each call, so slices have to grow.
            work = max(_SHORTEST_SLICE, self.spent // 4)
        result, propagations = host.solve(assumptions, work // WORK_PER_PROPAGATION)
        work = _WORK_PER_CALL + (propagations + 3 * len(assumptions)) * WORK_PER_PROPAGATION
        if result:
            self._standing.offer(host.model())
            work += len(self._standing.terms) * WORK_PER_PROPAGATION
        elif result is not None:
            self.core = [literal for literal in assumptions if host.failed(literal)]
            if not self.core:
                self._standing.raise_lower(self._standing.cutoff)
        self.spent += work
        core = self.core
        yield work
        self.core = core  # the other descent may have had a turn
        return result

    def favour_objective(self, forced: bool) -> None:
        polarity = self._host.settings.polarity
        if polarity:
            self._host.set_phases([-polarity * literal for literal in self._standing.terms], forced)

    def follow_best(self, forced: bool) -> None:
        best = self._standing.best
        if best is not None and self._host.settings.polarity > 0:
            phases = [variable if value else -variable for variable, value in enumerate(best, 1)]
            self._host.set_phases(phases, forced)
