"""What passes between the engine and the other searches: units, lemmas, bounds and phases."""

from optbase.searches.cutting_planes.objective_bound import ObjectiveBound
from optbase.searches.cutting_planes.reformulation import Reformulation
from optbase.tuning import UNDERESTIMATE_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.problem.problem import Problem
    from optbase.searches.cutting_planes.engine import Engine


class Exchange:
    """It restarts the engine only when there is news. `cores` is None without an objective."""

    def __init__(self, shared: "Shared", problem: "Problem", engine: "Engine") -> None:
        self.shared, self.problem, self.engine = shared, problem, engine
        terms = dict(zip(*problem.objective, strict=True))
        self.cores = Reformulation(engine, terms, problem.offset) if terms else None
        self._fixed = self._lemmas = 0  # how many of those of `shared` the engine has
        self._cutoff = problem.offset + sum(problem.objective[1]) + 1
        self._bounds: dict[str, ObjectiveBound] = {}
        self._followed: object = None
        self._is_hopeful = True

    def trade(self) -> None:
        self._take_in()
        self._give_out()
        self._set_phases()

    def change_phases(self) -> None:
        """By turns, decisions copy the incumbent, or start from it with the objective's cheap."""
        self._is_hopeful, self._followed = not self._is_hopeful, None

    def bound_reformulation(self) -> None:
        """Puts the cutoff on the objective as the cores have now rewritten it."""
        cores, old = self.cores, self._bounds.get("reformulation")
        if cores and cores.counters and not (old and old.constant == cores.bound):
            self.engine.restart()
            if old:
                old.remove()
            self._bound("reformulation", (cores.weights, cores.bound, 1), cores)

    def _bound(
        self, rule: str, terms: tuple[dict[int, int], int, int], proof: object, bits: int = 0
    ) -> None:
        self._bounds[rule] = ObjectiveBound(self.engine, self._cutoff, terms, (rule, proof), bits)

    def _take_in(self) -> None:
        shared, engine = self.shared, self.engine
        if self._fixed < len(shared.fixed):
            engine.restart()
            for literal in shared.fixed[self._fixed :]:
                engine.constraints.fix(literal, ("fixed", shared))
        for *row, _ in shared.lemmas_for(self, self._lemmas):
            engine.restart()
            engine.constraints.add(*row, ("lemma", shared), True)
        self._lemmas = len(shared.sources)
        if shared.cutoff < self._cutoff:
            engine.restart()
            self._cutoff = shared.cutoff
            for bound in self._bounds.values():
                bound.tighten(self._cutoff)
            if "cutoff" not in self._bounds:
                weights = dict(zip(*self.problem.objective, strict=True))
                self._bound("cutoff", (weights, self.problem.offset, 1), self.problem)
        if (proof := shared.underestimate) and "multipliers" not in self._bounds:
            engine.restart()
            terms = proof.weights, proof.constant, proof.scale
            self._bound("multipliers", terms, proof, UNDERESTIMATE_BITS)

    def _give_out(self) -> None:
        shared, engine, cores = self.shared, self.engine, self.cores
        variables, reason = self.problem.variables, ("cutting planes", engine)
        for row in engine.take_lemmas():
            if max(map(abs, row[0])) <= variables:
                shared.learn(self, row, reason)
        while units := engine.take_units():
            for literal in units:
                if abs(literal) <= variables and not shared.settled:
                    shared.fix(literal, reason)
            if cores:
                engine.restart()
                cores.take_in(units)
        self._fixed = len(shared.fixed)
        if cores:
            shared.raise_bound(cores.bound, ("reformulation", cores))
            if cores.can_harden(shared.cutoff):
                engine.restart()
                cores.harden(shared.cutoff)

    def _set_phases(self) -> None:
        shared, engine = self.shared, self.engine
        guide = shared.incumbent or shared.hint
        if guide and guide is not self._followed:
            self._followed = guide
            engine.restart()
            if isinstance(guide, list):
                engine.prefer(guide, False)
                return
            engine.follow(guide, not self._is_hopeful)
            if self._is_hopeful:
                engine.prefer([-literal for literal in self.problem.objective[0]], True)
