"""Closing in from below with unsatisfiable cores: OLL (Morgado, Dodaro and Marques-Silva, 2014).

If one of some literals must be true, their least weight moves into the lower bound, and a counter
over them charges that weight again for each further true one. Heavy literals are tried first.
"""

from optbase.solving.cnf import Cnf
from optbase.solving.engine import Engine
from optbase.solving.groups import GroupedSum
from optbase.solving.standing import Standing
from optbase.solving.totalizer import Totalizer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

_WORK_TO_DROP_A_LITERAL = 250_000
_WORK_TO_SHRINK_A_CORE = 5_000_000


class CoreSearch:
    """The objective is `_bound`, plus `_weights`, plus the outputs that `_counters` still owe."""

    def __init__(self, engine: Engine, cnf: Cnf, standing: Standing, objective: GroupedSum) -> None:
        self._engine = engine
        self._cnf = cnf
        self._standing = standing
        self._weights = dict(objective.terms)
        self._bound = objective.constant
        # For the last output that a counter has put into `_weights`: (counter, count, weight).
        self._counters: dict[int, tuple[Totalizer, int, int]] = {}
        self._postponed: list[tuple[list[int], int]] = []

    def run(self) -> "Iterator[int]":
        level = max(self._weights.values(), default=1)
        while True:
            self._harden()
            assumptions = [-literal for literal, weight in self._weights.items() if weight >= level]
            result = yield from self._engine.solve(assumptions)
            if result is False:
                core = yield from self._shrink(self._engine.core)
                self._relax([-assumption for assumption in core])
            elif result and self._postponed:
                self._count_postponed()
            elif result:
                lighter = [weight for weight in self._weights.values() if weight < level]
                level = (max(lighter, default=1) + 1) // 2

    def _harden(self) -> None:
        gap = self._standing.cutoff - self._bound
        for literal in [literal for literal, weight in self._weights.items() if weight >= gap]:
            self._cnf.add_clauses([-literal, 0])
            del self._weights[literal]
            self._counters.pop(literal, None)

    def _shrink(self, core: list[int]) -> "Generator[int, None, list[int]]":
        """Drops assumptions, lightest first, while that is quick to justify."""
        if not self._engine.can_pause and len(core) > 50:
            return core
        needed: list[int] = []
        untried = sorted(core, key=lambda assumption: -self._weights[-assumption])
        start = self._engine.spent
        while (
            untried
            and len(needed) + len(untried) > 1
            and self._engine.spent - start < _WORK_TO_SHRINK_A_CORE
        ):
            assumption = untried.pop()
            if (yield from self._engine.solve(needed + untried, _WORK_TO_DROP_A_LITERAL)) is False:
                used = set(self._engine.core)
                needed = [literal for literal in needed if literal in used]
                untried = [literal for literal in untried if literal in used]
            else:
                needed.append(assumption)
        return needed + untried

    def _relax(self, core: list[int]) -> None:
        least = min(self._weights[literal] for literal in core)
        self._bound += least
        self._standing.raise_lower(self._bound)
        for literal in core:
            self._weights[literal] -= least
            if self._weights[literal] == 0:
                del self._weights[literal]
            if literal in self._counters:
                counter, count, weight = self._counters.pop(literal)
                self._charge(counter, count + 1, weight)
        # Counters wait until the literals that are left have a model: that finds disjoint cores.
        self._postponed.append((core, least))

    def _count_postponed(self) -> None:
        for core, weight in self._postponed:
            self._cnf.add_clauses([*core, 0])
            self._charge(Totalizer(core), 2, weight)
        self._postponed.clear()

    def _charge(self, counter: Totalizer, count: int, weight: int) -> None:
        if count <= counter.size:
            output = counter.at_least(count, self._cnf)
            self._weights[output] = weight
            self._counters[output] = (counter, count, weight)
