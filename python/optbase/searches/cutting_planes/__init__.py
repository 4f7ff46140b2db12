"""Conflict-driven search with cutting planes, on the constraints as they are.

One engine searches by turns from below, by cores, and from above, under a bound on the objective.
"""

from optbase.problem.cliques import Cliques
from optbase.searches.cutting_planes.engine import Engine
from optbase.searches.cutting_planes.exchange import Exchange
from optbase.searches.cutting_planes.layout import CORE, REFUTED, SATISFIED
from optbase.searches.search import StepwiseSearch
from optbase.tuning import CUTTING_PLANES_SLICE, FIRST_DESCENT, PRIORITY_WHEN_BEHIND

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.searches.search import Steps


class CuttingPlanes(StepwiseSearch):
    """It keeps to the `problem` that it starts on, though presolve replaces that of `shared`."""

    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self.problem, self._tally = shared.problem, shared.tally

    def share(self) -> float:
        is_behind = self.shared.leader not in (None, self._tally)
        return PRIORITY_WHEN_BEHIND if is_behind else 1.0

    def counters(self) -> dict[str, int]:
        return self.engine.counters() if hasattr(self, "engine") else {}

    def steps(self) -> "Steps[None]":
        shared = self.shared
        yield from self._load()
        if shared.assumptions:
            yield from self._satisfy_assumptions()
        exchange, work = Exchange(shared, self.problem, self.engine), FIRST_DESCENT
        while True:
            if exchange.cores and (work > FIRST_DESCENT or not shared.hint):
                yield from self._search(exchange, work, True)
                exchange.bound_reformulation()
            yield from self._search(exchange, work, False)
            exchange.change_phases()
            work += work // 4

    def _load(self) -> "Steps[None]":
        problem, store = self.problem, self.problem.constraints
        yield store.terms + 5 * problem.variables
        cliques = Cliques(store, problem.variables)
        while work := cliques.search(CUTTING_PLANES_SLICE):
            yield work
        merged, log = cliques.merged(problem), None
        if self.shared.proof:
            from optbase.searches.cutting_planes.log import Log

            log = Log(self.shared.proof, merged)
        self.engine = engine = Engine(problem.variables, log)
        for literal in problem.fixed:
            engine.constraints.fix(literal)
        store, row = merged.constraints, 0
        while row < len(store):
            row = engine.load(store, row, CUTTING_PLANES_SLICE)
            yield engine.take_work()
        engine.constraints.settle()
        literals, costs = problem.objective
        engine.prefer([-literal for literal in literals], False)
        heaviest = max(costs, default=1)
        for literal, cost in zip(literals, costs, strict=True):
            engine.favour(literal, cost / heaviest)
        if self.shared.seed:
            from random import Random

            random = Random(self.shared.seed)
            for variable in range(1, problem.variables + 1):
                engine.favour(variable, random.random())
        yield engine.take_work() + 15 * len(literals)

    def _satisfy_assumptions(self) -> "Steps[None]":
        """Until there is a solution it takes in no fixed literal, which might hide a core."""
        shared, engine = self.shared, self.engine
        for literal in shared.assumptions:
            engine.assume(literal)
        while shared.incumbent is None:
            outcome = engine.search(CUTTING_PLANES_SLICE, True)
            if outcome == SATISFIED:
                self._offer()
            elif outcome in (CORE, REFUTED):
                literals, _, least = engine.take_core() if outcome == CORE else ([], [], 1)
                shared.core = [-literal for literal in literals[least - 1 :]]
                shared.exhaust()
            yield engine.take_work()
        for literal in shared.assumptions:
            engine.retract(literal)
        engine.restart()

    def _search(self, exchange: Exchange, work: int, from_below: bool) -> "Steps[None]":
        shared, engine, cores = self.shared, self.engine, exchange.cores
        engine.restart()
        while work > 0:
            exchange.trade()
            if shared.settled:
                yield 0
            outcome, spent = engine.search(CUTTING_PLANES_SLICE, from_below), 400
            if outcome == REFUTED:
                shared.exhaust()
            elif outcome == SATISFIED:
                self._offer()
                spent += self.problem.constraints.terms // 2 + 2 * self.problem.variables
                if cores and from_below:
                    cores.lower_stratum()
            elif outcome == CORE and cores:
                literals, _, least = engine.take_core()
                if literals:
                    cores.reformulate(literals, least, engine.constraints.last_id)
            spent += engine.take_work() + (cores.take_work() if cores else 0)
            work -= spent
            yield spent

    def _offer(self) -> None:
        model = self.engine.model(self.problem.variables)
        self.engine.restart()
        self.shared.offer(model, whole=self.problem is not self.shared.problem)
