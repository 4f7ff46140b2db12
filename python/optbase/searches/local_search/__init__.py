"""Local search with weighted constraints. It finds solutions, and proves nothing."""

from optbase.problem.normalise import normalise
from optbase.searches.local_search.walk import Walk
from optbase.searches.search import Heuristic
from optbase.tuning import LOCAL_SEARCH_RESTART, LOCAL_SEARCH_SHARE, TURN, WALK_TICKS_PER_WORK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.searches.search import Steps


class LocalSearch(Heuristic):
    """It goes over to each better incumbent. While there is none, it hints at its best attempt."""

    lasting_share = LOCAL_SEARCH_SHARE

    def steps(self) -> "Steps[None]":
        shared, source = self.shared, self.shared.problem  # which presolve may replace
        yield (10 if shared.fixed else 5) * source.constraints.terms
        problem = normalise(source, shared.fixed) if shared.fixed else source
        if problem.refuted:
            return
        walk, seen = Walk(problem, shared.seed), shared.incumbent
        walk.start(seen or shared.complete(shared.hint), False)
        fewest, hint = len(problem.constraints) + 1, shared.hint
        idle, patience = 0, LOCAL_SEARCH_RESTART + 100 * problem.constraints.terms
        while True:
            room = max(1, shared.cutoff - problem.offset)
            if walk.shift and not room >> walk.shift + 20:  # the bits that it dropped now matter
                walk, idle = Walk(problem, shared.seed, room), 0
                walk.start(shared.incumbent or shared.complete(shared.hint), False)
            if shared.incumbent is not seen or idle > patience:
                stalled, seen = shared.incumbent is seen, shared.incumbent
                walk.start(seen or shared.complete(shared.hint), not stalled)
                idle, patience = 0, patience + patience // 2 * stalled
            walk.limit = min(walk.limit, -(-room >> walk.shift))
            work = 0
            if walk.search(TURN // 4 * WALK_TICKS_PER_WORK):
                shared.offer(walk.best_model(), guess=True, whole=source is not shared.problem)
                seen, idle, work = shared.incumbent, 0, problem.constraints.terms // 2
            elif seen is None and walk.violations() < fewest and shared.hint is hint:
                fewest, work = walk.violations(), 10 * problem.variables
                values = enumerate(walk.model(), 1)
                shared.hint = hint = [v if value else -v for v, value in values]
            work += walk.take_ticks() // WALK_TICKS_PER_WORK
            idle += work
            yield work
