"""The SAT oracle that solution-improving and core-guided search share, asked in slices of work.

A search may add any clause that every improving solution satisfies. That lets cores, bounds and
the other searches' fixed literals meet in one engine.
"""

from optbase.portfolio.listener import SOLVE_TIMER
from optbase.searches.search import StepwiseSearch
from optbase.tuning import (
    MOST_LEMMA_TERMS,
    PATIENCE_WITH_CORES,
    PHASES_LEFT_TO_THE_SEED,
    SHORTEST_SLICE,
    SLICE_SHARE,
    SLICES_IN_A_LEAD,
    WORK_BEFORE_MINISAT,
    WORK_PER_CALL,
    WORK_PER_PROPAGATION,
    WORK_PER_SAT_PROOF_STEP,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.portfolio.options import Options
    from optbase.portfolio.shared import Shared, Tally
    from optbase.proof.sat.cnf import CertifiedCnf
    from optbase.proof.sat.trace import Clause
    from optbase.sat.cnf import Cnf
    from optbase.sat.engine import Engine
    from optbase.sat.groups import GroupedSum
    from optbase.searches.search import Steps


class Oracle:
    """`make_cnf` is called when a search first needs the engine.

    It keeps to the `problem` of that moment, though presolve replaces that of `shared`.
    """

    lead = 0  # while its searches run alone, for a base that the user has named: for how much work

    def __init__(self, shared: "Shared", options: "Options", make_cnf: "Callable[[], Cnf]") -> None:
        self.searches = 0  # that use it
        self.is_encoding = True  # whether work has been announced and is yet to be done
        self.spent = self._spent_leading = 0
        self.cores_tally: Tally | None = None  # that of core-guided search, once it has started
        self.refutation: Clause | None = None  # under a proof, of the core that was just returned
        self._shared = shared
        self._make_cnf = make_cnf
        self._options = options
        self._cnf: Cnf | None = None
        self._announced = 0  # the work of encoding
        self._encoded = False
        self._has_model = False
        self._objective: GroupedSum | None = None
        self._known = 0  # how many of the fixed literals the engine has
        self._lemmas = 0  # the same for the lemmas
        self._followed: tuple[object, bool] | None = None
        self._counted: dict[str, int] = {}

    def end_lead(self) -> None:
        """Slices start short again, or the other searches would have to wait for long ones."""
        self.lead, self._spent_leading = 0, self.spent

    def anew(self) -> "Oracle":
        """One that has encoded nothing."""
        return Oracle(self._shared, self._options, self._make_cnf)

    @property
    def cnf(self) -> "Cnf":
        if self._cnf is None:
            self._cnf, self.problem = self._make_cnf(), self._shared.problem
            if not self._cnf.engine.can_pause and not self.lead:
                self._announced = WORK_BEFORE_MINISAT
        return self._cnf

    @property
    def certified(self) -> "CertifiedCnf | None":
        """The same as `cnf`, under a proof."""
        return self.cnf if self._shared.proof else None  # type: ignore[return-value]

    @property
    def engine(self) -> "Engine | None":
        """None until a search has needed it."""
        return self._cnf.engine if self._cnf else None

    def cores_lead(self) -> bool:
        """Whether core-guided search has the best bound, and has lately closed part of the gap."""
        shared = self._shared
        is_moving = not self.lead and shared.work < PATIENCE_WITH_CORES * shared.work_at_progress
        return is_moving and shared.leader is not None and shared.leader is self.cores_tally

    def synchronise(self) -> None:
        """Gives the engine new fixed literals and clauses, unless they could hide a core."""
        shared = self._shared
        if self._encoded and (shared.incumbent is not None or not shared.assumptions):
            self.cnf.add_units(shared.fixed[self._known :])
            self._known = len(shared.fixed)
            rows, self._lemmas = shared.lemmas_for(self, self._lemmas), len(shared.sources)
            if rows := [row for row in rows if row[2] == 1]:
                clauses = [word for row in rows for word in (*row[0], 0)]
                self.cnf.add_clauses(clauses, [row[3] for row in rows])

    def first_solution(self) -> "Steps[GroupedSum]":
        """Encodes the constraints and solves them, and returns the objective.

        Every search pays its part of the announced work before any of them does it.
        """
        shared, cnf, paid = self._shared, self.cnf, 0
        yield 0  # for the other searches of the oracle to start
        while not self._encoded:
            if paid == self._announced:
                work = cnf.step()
                self._encoded, self.is_encoding = work is None, work is not None
                self._announced += work or 0
            due, paid = self._announced - paid, self._announced
            yield due // self.searches
        self.synchronise()
        while not self._has_model and shared.incumbent is None:
            self._set_first_phases()
            yield from self.solve([])
        if self._objective is None:
            self._objective = cnf.objective(self.problem)
            if self._objective.constant > shared.lower_bound:
                step = self.certified.bound({}) if self.certified else 0
                shared.raise_bound(self._objective.constant, step)
            yield len(self._objective.terms) * WORK_PER_PROPAGATION
        return self._objective

    def solve(
        self, assumptions: list[int], work: int | None = None
    ) -> "Steps[list[int] | bool | None]":
        """One slice: True for a model, which is offered; a core of the assumptions; or None.

        A refutation that needs none of them settles the run.
        """
        shared, cnf, engine = self._shared, self.cnf, self.cnf.engine
        given, variables = shared.assumptions, shared.problem.variables
        shared.listener.switch_timer(SOLVE_TIMER)
        limit = (work or self._slice()) // WORK_PER_PROPAGATION
        before = engine.counters()["propagations"]
        satisfiable = cnf.solve(given + assumptions, limit, self._poll)
        counters = engine.counters()
        shared.tally.follow(counters, self._counted)
        steps = counters["propagations"] - before + 3 * len(assumptions)
        result: list[int] | bool | None = satisfiable
        if satisfiable:
            self._has_model = True
            shared.offer(engine.model(variables), whole=self.problem is not shared.problem)
            steps += len(self.problem.objective[0])
        elif satisfiable is not None:
            core, taken = engine.core(), set(given)
            result = [literal for literal in core if literal not in taken]
            if not result:
                shared.core = core
                shared.exhaust(cnf.refutation())
        if not shared.settled:
            up_to_date = self._known == len(shared.fixed)
            for literal in engine.take_units(variables):
                if (step := cnf.step_of([literal])) is not None:
                    shared.fix(literal, step)
            if up_to_date:
                self._known = len(shared.fixed)
            pairs = engine.take_binaries(variables)
            for first in range(0, len(pairs), 2):
                pair, has_room = pairs[first : first + 2], shared.lemmas.terms < MOST_LEMMA_TERMS
                if has_room and (step := cnf.step_of(pair)) is not None:
                    shared.learn(self, (pair, [1, 1], 1), step)
            cnf.forget_learned()
            steps += 10 * len(pairs)
        spent = WORK_PER_CALL + steps * WORK_PER_PROPAGATION
        self.spent += spent
        refutation = self.certified.trace.refutation if self.certified else None
        yield spent
        self.refutation = refutation
        return result

    def follow_incumbent(self, forced: bool) -> None:
        """A forced phase holds at every decision; any other only says where the search starts."""
        incumbent = self._shared.incumbent
        if incumbent and self._options.polarity > 0 and self._followed != (incumbent, forced):
            self._followed = incumbent, forced
            self.cnf.engine.follow(incumbent, forced)

    def _slice(self) -> int:
        work = (self.spent - self._spent_leading) // SLICE_SHARE
        return max(SHORTEST_SLICE, min(work, self.lead // SLICES_IN_A_LEAD) if self.lead else work)

    def _poll(self) -> None:
        self._shared.tally.follow(self.cnf.engine.counters(), self._counted)
        self._shared.listener.poll()

    def _set_first_phases(self) -> None:
        """The first slice insists on cheap literals. Later ones start from them, or from a hint."""
        shared, engine = self._shared, self.cnf.engine
        phases = self._options.first_phases(self.problem)
        if shared.seed and not self.spent:
            from random import Random

            random = Random(shared.seed)
            engine.follow(bytes(random.choices(b"\0\1", k=shared.problem.variables)), forced=False)
            phases = [literal for literal in phases if random.random() > PHASES_LEFT_TO_THE_SEED]
        engine.set_phases(phases, forced=not self.spent)
        if shared.hint and self._followed != (shared.hint, False):
            self._followed = shared.hint, False
            engine.set_phases(shared.hint, forced=False)


class SatSearch(StepwiseSearch):
    """A search that asks the oracle. They divide a priority of 1, unless the cores lead."""

    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self.oracle = shared.oracle
        self.oracle.searches += 1

    def synchronise(self) -> None:
        self.oracle.synchronise()

    def run(self, work: int) -> int:
        """One conclusion may bring a whole encoding into the proof, so its steps count too."""
        proof = self.shared.proof
        if not proof:
            return super().run(work)
        before = proof.last
        return super().run(work) + (proof.last - before) * WORK_PER_SAT_PROOF_STEP

    def share(self) -> float:
        return 1 / self.oracle.searches
