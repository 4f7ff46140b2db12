"""Conflict-driven search with cutting planes, on the constraints as they are.

One engine searches by turns from above, under a bound on the objective, and from below, by cores.
"""

from optbase.problem.cliques import Cliques
from optbase.searches.cutting_planes.engine import Engine
from optbase.searches.cutting_planes.layout import CORE, REFUTED, SATISFIED
from optbase.searches.cutting_planes.reformulation import Reformulation
from optbase.searches.search import StepwiseSearch
from optbase.tuning import CUTTING_PLANES_SLICE, TURN, X

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.searches.cutting_planes.constraints import Log
    from optbase.searches.search import Steps

PHASE = X("PHASE", 3)
CG = X("CG", 1.0)
FAV = X("FAV", 1.0)
REF = X("REF", 1)
PRI = X("PRI", 0.5)


class CuttingPlanes(StepwiseSearch):
    def __init__(self, shared: "Shared", log: "Log | None" = None) -> None:
        super().__init__(shared)
        self.problem, self._log = shared.problem, log  # presolve may replace that of `shared`
        self._known = 0  # how many of the fixed literals the engine has
        self._lemmas = 0
        self._sent = set()
        self._cutoff = self.problem.offset + sum(self.problem.objective[1]) + 1
        self._bound: int | None = None  # the index of the constraint that the cutoff gives
        self._cores: Reformulation | None = None
        self._reformulated: tuple[int, int] | None = None  # the same, and the bound of the cores
        self._followed: object = None

    def share(self) -> float:
        return PRI

    def steps(self) -> "Steps[None]":
        shared, problem = self.shared, self.problem
        yield from self._load()
        while shared.assumptions and shared.incumbent is None:
            yield from self._satisfy_assumptions()
        for literal in shared.assumptions:
            self.engine.retract(literal)
        self.engine.restart()
        if problem.objective[0]:
            terms = dict(zip(*problem.objective, strict=True))
            self._cores = Reformulation(self.engine, terms, problem.offset)
            self._cores.take_in(self._units)
        work = CUTTING_PLANES_SLICE
        while True:
            if self._cores and CG:
                yield from self._search(int(work * CG), self._cores)
                if REF:
                    self._bound_reformulation(self._cores)
            yield from self._search(work, None)
            work += work // 4

    def _load(self) -> "Steps[None]":
        problem = self.problem
        store = problem.constraints
        yield store.terms + 5 * problem.variables
        self.engine = engine = Engine(problem.variables, self._log)
        self._units: list[int] = []
        for literal in problem.fixed:
            engine.constraints.fix(literal, ("fixed", problem))
        cliques = Cliques(store, problem.variables)
        while work := cliques.search(TURN):
            yield work
        store, row = cliques.merged(store), 0
        while row < len(store):
            row = engine.load(store, row, TURN)
            yield engine.take_work()
        engine.constraints.settle()
        literals, costs = problem.objective
        engine.prefer([-literal for literal in literals], False)
        heaviest = max(costs, default=1)
        for literal, cost in zip(literals, costs, strict=True):
            engine.favour(literal, FAV * (cost / heaviest))
        if self.shared.seed:
            from random import Random

            random = Random(self.shared.seed)
            for variable in range(1, problem.variables + 1):
                engine.favour(variable, random.random())
        for literal in self.shared.assumptions:
            engine.assume(literal)
        yield engine.take_work() + 15 * len(literals)

    def _satisfy_assumptions(self) -> "Steps[None]":
        """It takes in no fixed literal, since those may rest on any assumption."""
        shared, engine = self.shared, self.engine
        outcome = engine.search(TURN // 2, True)
        if outcome == SATISFIED:
            shared.offer(engine.model(self.problem.variables), whole=self.problem is not shared.problem)
        elif outcome in (CORE, REFUTED):
            literals, _, least = engine.take_core() if outcome == CORE else ([], [], 1)
            shared.core = [-literal for literal in literals[least - 1 :]]
            shared.exhaust(("cutting planes", engine))
        yield engine.take_work()

    def _search(self, work: int, cores: Reformulation | None) -> "Steps[None]":
        shared, engine = self.shared, self.engine
        engine.restart()
        self._followed = None
        while work > 0:
            self._exchange(cores is not None)
            outcome = REFUTED if shared.settled else engine.search(TURN // 2, cores is not None)
            spent = 200
            if outcome == REFUTED:
                if not shared.settled:
                    shared.exhaust(("cutting planes", engine))
            elif outcome == SATISFIED:
                shared.offer(engine.model(self.problem.variables), whole=self.problem is not shared.problem)
                spent += self.problem.constraints.terms // 4
                engine.restart()
                if cores:
                    cores.lower_stratum()
            elif outcome == CORE and cores:
                literals, _, least = engine.take_core()
                if literals and all([literal in cores.weights for literal in literals]):
                    cores.reformulate(literals, least)
            if self._cores:
                spent, self._cores.work = spent + self._cores.work, 0
            spent += engine.take_work()
            work -= spent
            yield spent

    def _exchange(self, assuming: bool) -> None:
        """Trades fixed literals and bounds with the other searches."""
        shared, engine, cores = self.shared, self.engine, self._cores
        constraints, variables = engine.constraints, self.problem.variables
        if self._known < len(shared.fixed):
            engine.restart()
            for literal in shared.fixed[self._known :]:
                constraints.fix(literal, ("fixed", shared))
        for row in constraints.lemmas:
            key = repr((sorted(zip(row[0], row[1])), row[2]))
            if max(map(abs, row[0])) <= variables and key not in self._sent:
                self._sent.add(key)
                shared.learn(self, row, ("cutting planes", engine))
        constraints.lemmas.clear()
        for row in shared.lemmas_for(self, self._lemmas) if X("TOCP", 1) else ():
            engine.restart()
            constraints.add(*row, ("lemma", shared), 2)
        self._lemmas = len(shared.sources)
        if shared.cutoff < self._cutoff:
            engine.restart()
            self._bound_objective()
        while units := engine.take_units():
            for literal in units:
                if abs(literal) <= variables and not shared.settled:
                    shared.fix(literal, ("cutting planes", engine))
            if cores:
                engine.restart()
                cores.take_in(units)
            else:
                self._units += units
        self._known = len(shared.fixed)
        if cores:
            shared.raise_bound(cores.bound, ("reformulation", cores))
            if cores.can_harden(shared.cutoff):
                engine.restart()
                cores.harden(shared.cutoff)
        if shared.incumbent is not None and self._followed is not shared.incumbent:
            self._followed = shared.incumbent
            engine.restart()
            engine.follow(shared.incumbent, PHASE in (1, 2) or (PHASE == 4 and not assuming))
            if PHASE in (2, 3):
                engine.prefer([-x for x in self.problem.objective[0]], True)

    def _bound_objective(self) -> None:
        shared, constraints = self.shared, self.engine.constraints
        amount, self._cutoff = self._cutoff - shared.cutoff, shared.cutoff
        reason = "cutoff", shared.cutoff
        if self._bound is None:
            literals, costs = self.problem.objective
            self._bound = constraints.add_wide([-each for each in literals], costs, amount, reason)
        else:
            constraints.tighten(self._bound, amount, reason)
        if self._reformulated:
            constraints.tighten(self._reformulated[0], amount, reason)

    def _bound_reformulation(self, cores: Reformulation) -> None:
        """The cutoff, on the objective as the cores have rewritten it."""
        constraints = self.engine.constraints
        if not cores.counters or (self._reformulated and self._reformulated[1] == cores.bound):
            return
        self.engine.restart()
        if self._reformulated:
            constraints.remove(self._reformulated[0])
        weights = list(cores.weights.values())
        degree = sum(weights) - (self._cutoff - 1 - cores.bound)
        literals = [-literal for literal in cores.weights]
        index = constraints.add_wide(literals, weights, degree, ("reformulation", cores))
        self._reformulated = index, cores.bound
