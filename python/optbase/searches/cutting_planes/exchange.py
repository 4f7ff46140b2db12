"""What passes between the engine and the other searches: units, lemmas, bounds and phases."""

from optbase.lp.multipliers import Underestimate
from optbase.searches.cutting_planes.objective_bound import ObjectiveBound
from optbase.searches.cutting_planes.reformulation import Reformulation
from optbase.tuning import UNDERESTIMATE_BITS, WORK_PER_PROVED_TERM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.problem.problem import Problem
    from optbase.searches.cutting_planes.engine import Engine
    from optbase.searches.cutting_planes.reformulation_proof import ReformulationProof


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
        self._proved_at = 0  # the work at which the cores were last added up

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
            if self._may_bound():
                if old:
                    old.remove()
                step = cores.proof.inequality() if cores.proof else 0
                self._bound("reformulation", self._estimate(cores.weights, cores.bound, step))

    def _may_bound(self) -> bool:
        """A proof has a step only for the latest cutoff."""
        return not self.shared.proof or self.shared.cutoff == self._cutoff

    def _estimate(self, weights: dict[int, int], constant: int, step: int) -> Underestimate:
        estimate = Underestimate(weights, constant, 1, [])
        estimate.step, estimate.problem = step, self.problem
        return estimate

    def _bound(self, name: str, terms: Underestimate, bits: int = 0) -> None:
        self._bounds[name] = ObjectiveBound(self.shared, self.engine, self._cutoff, terms, bits)

    def _take_in(self) -> None:
        shared, engine = self.shared, self.engine
        if self._fixed < len(shared.fixed):
            engine.restart()
            for literal in shared.fixed[self._fixed :]:
                engine.constraints.fix(literal)
        for lemma in shared.lemmas_for(self, self._lemmas):
            engine.restart()
            engine.constraints.add(*lemma, True)
        self._lemmas = len(shared.sources)
        if shared.cutoff < self._cutoff:
            engine.restart()
            self._cutoff = shared.cutoff
            for bound in self._bounds.values():
                bound.tighten(self._cutoff)
            if "cutoff" not in self._bounds:
                weights = dict(zip(*self.problem.objective, strict=True))
                self._bound("cutoff", self._estimate(weights, self.problem.offset, 0))
        terms = None if "multipliers" in self._bounds else shared.underestimate
        if terms and (terms.step or not shared.proof) and self._may_bound():
            engine.restart()
            self._bound("multipliers", terms, UNDERESTIMATE_BITS)

    def _give_out(self) -> None:
        shared, engine, cores = self.shared, self.engine, self.cores
        for row, step in engine.take_lemmas():
            shared.learn(self, row, step)
        while units := engine.take_units():
            for literal in units:
                if abs(literal) <= self.problem.variables and not shared.settled:
                    shared.fix(literal)
            if cores:
                engine.restart()
                cores.take_in(units)
        self._fixed = len(shared.fixed)
        if cores and cores.proof:
            self._prove_cores(cores, cores.proof)
        elif cores:
            shared.raise_bound(cores.bound)
            if cores.can_harden(shared.cutoff):
                engine.restart()
                cores.harden(shared.cutoff)

    def _prove_cores(self, cores: Reformulation, steps: "ReformulationProof") -> None:
        """Each time it adds up all the cores anew, so it waits until that is a small part."""
        shared, proof = self.shared, self.shared.proof
        if not proof or shared.settled:
            return
        is_higher, hardens = cores.bound > shared.lower_bound, cores.can_harden(shared.cutoff)
        is_due = shared.work >= self._proved_at + WORK_PER_PROVED_TERM * steps.terms
        if cores.bound < shared.cutoff and not (is_due and (is_higher or hardens)):
            return
        self._proved_at, used = shared.work, [steps.inequality()]
        if is_higher:
            shared.raise_bound(cores.bound, proof.bound(self.problem, used[0]))
        if hardens and not shared.settled:
            used.append(proof.combine([(used[0], 1), (proof.cutoff(self.problem), 1)]))
            self.engine.restart()
            for literal in cores.harden(shared.cutoff):
                steps.log.unit(literal)
        proof.retire(used)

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
