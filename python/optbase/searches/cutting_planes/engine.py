# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Conflict-driven search over pseudo-Boolean constraints, under assumptions, in slices of work."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Ints, Store, Text
from optbase.proof.derivation import Derivation
from optbase.searches.cutting_planes.analysis import Analysis
from optbase.searches.cutting_planes.constraints import Constraints
from optbase.searches.cutting_planes.database import Database
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.order import Order
from optbase.searches.cutting_planes.propagator import Propagator
from optbase.searches.cutting_planes.trail import Trail
from optbase.tuning import (
    CONFLICTS_IN_A_RESTART,
    FIRST_REDUCTION,
    LONGEST_LEMMA,
    MOST_LEARNED,
    MOST_LEARNED_WORDS,
    REDUCTION_STEP,
    TICKS_PER_WORK,
)

if not cython.compiled:
    from optbase.problem.codes import code, dimacs
    from optbase.searches.cutting_planes.layout import (
        CORE,
        LEARNED,
        NEVER,
        NO_CONSTRAINT,
        PAUSED,
        REFUTED,
        SATISFIED,
    )

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.searches.cutting_planes.constraints import Row
    from optbase.searches.cutting_planes.log import Log


class Engine:
    """Its methods take and give DIMACS literals. Call `restart` before using `constraints`.

    All assumptions share level 1 and are made before any is propagated. So they outlast restarts,
    and a conflict there is a core over as many of them as it can use.
    """

    def __init__(self, variables: int, log: "Log | None" = None) -> None:
        self.trail, self.database = Trail(), Database()
        self.propagator = Propagator(self.trail, self.database)
        self.constraints = Constraints(self.propagator, log)
        self.analysis, self.order = Analysis(self.trail, self.database), Order(self.trail)
        if log is not None:
            self.analysis.reason.steps, self.analysis.learned.steps = Derivation(), Derivation()
            self.analysis.resolvent.steps = Derivation()
        self.assumptions, self.is_assumed = Ints(), Ints()
        self.assumed = self.units_taken = self.conflicts = self.decisions = self.restarts = 0
        self.restart_at, self.luby_count, self.luby = CONFLICTS_IN_A_RESTART, 1, 1
        self.most_learned = FIRST_REDUCTION
        self.ticks_taken, self.shared_variables = 0, variables
        self.lemmas: list[tuple[Row, int]] = []
        self.grow(variables)

    @property
    def variables(self) -> int:
        return self.trail.variables

    def grow(self, variables: int) -> int:
        self.trail.ticks += 30 * (variables - self.trail.variables)
        self.trail.grow(variables)
        self.propagator.watches.grow(variables)
        self.analysis.grow(variables)
        self.is_assumed.reserve(2 * variables + 2)
        return self.order.grow(variables)

    def load(self, store: Store, row: int, work: int) -> int:
        """Adds the rows from this one on, and returns the next to add."""
        end = self.trail.ticks + work * TICKS_PER_WORK
        while row < store.starts.size - 1 and self.trail.ticks < end:
            self.constraints.load(store, row)
            row += 1
        return row

    def take_work(self) -> int:
        """The work since the last call."""
        ticks, self.ticks_taken = self.trail.ticks - self.ticks_taken, self.trail.ticks
        return ticks // TICKS_PER_WORK + 1

    def counters(self) -> dict[str, int]:
        propagations, learned = self.propagator.propagations, self.constraints.learned
        return {
            "restarts": self.restarts,
            "conflicts": self.conflicts,
            "decisions": self.decisions,
            "propagations": propagations,
            "learned": learned,
        }

    def assume(self, literal: int) -> int:
        """Until it is retracted. It must not be assumed together with its negation."""
        if not self.is_assumed.at[code(literal)]:
            self.assumptions.push(code(literal))
        self.is_assumed.at[code(literal)] = 1
        return 0

    def retract(self, literal: int) -> int:
        if self.is_assumed.at[code(literal)]:
            self.is_assumed.at[code(literal)] = -1  # it is still listed
        return 0

    def prefer(self, literals: "Iterable[int]", lasting: bool) -> int:
        """Sets phases: for the next decision, or for all of them."""
        for literal in literals:
            coded = code(literal)
            self.order.saved.at[coded >> 1] = coded
            self.order.targets.at[coded >> 1] = coded if lasting else 0
            self.trail.ticks += 10
        return 0

    def follow(self, model: bytes, lasting: bool) -> int:
        """`prefer`, for a byte for each variable from 1."""
        for variable in range(1, len(model) + 1):
            self.order.saved.at[variable] = 2 * variable + 1 - model[variable - 1]
            self.order.targets.at[variable] = self.order.saved.at[variable] if lasting else 0
        self.trail.ticks += len(model)
        return 0

    def favour(self, literal: int, activity: float) -> int:
        """Adds so many conflicts' worth of activity to its variable."""
        self.order.raise_activity(abs(literal), activity * self.order.increment)
        return 0

    def restart(self) -> int:
        return self._backjump(0)

    def search(self, work: int, assuming: bool) -> int:
        """PAUSED, SATISFIED, REFUTED, or if it is `assuming`, CORE. Restart when that changes."""
        trail, propagator = self.trail, self.propagator
        end = trail.ticks + work * TICKS_PER_WORK
        while not self.constraints.is_refuted:
            if not propagator.propagate():
                if self._learn() == CORE:
                    return CORE
            elif trail.ticks >= end:
                return PAUSED
            elif self.conflicts >= self.restart_at:
                self._restart_or_reduce()
            elif assuming and not trail.level and self.assumptions.size:
                if not self._make_assumptions():
                    return CORE
            elif literal := self.order.next_literal():
                self.decisions += 1
                trail.open_level()
                propagator.assign(literal, NO_CONSTRAINT)
            else:
                return SATISFIED
        return REFUTED

    def model(self, variables: int) -> bytes:
        values = Text(bytes(variables))
        for variable in range(variables):
            values.at[variable] = self.trail.when.at[2 * variable + 2] != NEVER
        self.trail.ticks += variables
        return values.contents()

    def take_units(self) -> list[int]:
        """What the root has fixed since the last call."""
        first, self.units_taken = self.units_taken, self.trail.root_size()
        return [dimacs(self.trail.literals.at[each]) for each in range(first, self.units_taken)]

    def take_lemmas(self) -> "list[tuple[Row, int]]":
        """The binary clauses and short cores of the problem's variables, each with a step."""
        lemmas, self.lemmas = self.lemmas, []
        return lemmas

    def take_core(self) -> "Row":
        """After CORE: a cardinality constraint over negated assumptions, which is also learned.

        With a log, its step is `constraints.last_id`.
        """
        core = self.analysis.learned
        if not self.trail.level:
            if self.constraints.log is not None:
                self.constraints.last_id = self.constraints.log.unit(dimacs(core.literals.at[0]))
            return [dimacs(core.literals.at[0])], [1], 1
        core.drop_free(1, core.largest, 0)
        count = core.least_true()
        if count > core.size:  # then the degree passes the sum, and to_cardinality has no divisor
            self.constraints.keep(core, True)
            return [], [], 1
        enough = 0
        for term in range(count - 1):
            enough += core.coefficients.at[term]
        while core.degree - core.coefficients.at[core.size - 1] > enough and core.size > count:
            core.size -= 1
            core.weaken(core.literals.at[core.size], core.coefficients.at[core.size])
        core.to_cardinality(count)
        self.trail.ticks += 20 * core.size
        self._backjump(0)
        self.constraints.keep(core, True)
        if 1 < core.size <= LONGEST_LEMMA:
            self._share(core)
        return core.as_row()

    def _share(self, kept: Inequality) -> int:
        for term in range(kept.size):
            if kept.literals.at[term] >> 1 > self.shared_variables:
                return 0
        log = self.constraints.log
        self.lemmas.append(
            (kept.as_row(), 0 if log is None else log.copy(self.constraints.last_id))
        )
        return 0

    def _backjump(self, level: int) -> int:
        if level < self.trail.level:
            self.order.release(self.trail.starts.at[level])
            self.propagator.backjump(level)
            self.assumed = self.assumed if level else 0
        return 0

    def _learn(self) -> int:
        analysis = self.analysis
        self.conflicts += 1
        if not self.trail.level:
            self.constraints.is_refuted = True
            return REFUTED
        outcome = analysis.analyse(self.propagator.conflict, self.assumed)
        self.order.bump(analysis.resolvent.involved)
        if outcome == LEARNED:
            self._backjump(analysis.level)
        if outcome != CORE:
            self.constraints.keep(analysis.learned, True)
            if analysis.learned.size == 2 and analysis.learned.degree == 1:
                self._share(analysis.learned)
        return outcome

    def _make_assumptions(self) -> bool:
        """False if the root has the negation of one, which is then left in `analysis.learned`."""
        trail, when, kept, failed = self.trail, self.trail.when.at, 0, 0
        for index in range(self.assumptions.size):
            literal = self.assumptions.at[index]
            if self.is_assumed.at[literal] < 0 or when[literal] != NEVER:
                self.is_assumed.at[literal] = 0
                continue
            failed = literal if when[literal ^ 1] != NEVER else failed
            self.assumptions.at[kept] = literal
            kept += 1
        trail.ticks += 2 * self.assumptions.size
        self.assumptions.size = kept
        if failed:
            self.analysis.learned.start(0, 1)
            self.analysis.learned.literals.at[0] = failed ^ 1
        elif kept:
            trail.open_level()
            for index in range(kept):
                self.propagator.assign(self.assumptions.at[index], NO_CONSTRAINT)
            self.assumed = trail.size
        return not failed

    def _restart_or_reduce(self) -> int:
        self.restarts += 1
        if self.luby_count & -self.luby_count == self.luby:  # Knuth's reluctant doubling
            self.luby_count, self.luby = self.luby_count + 1, 1
        else:
            self.luby *= 2
        self.restart_at = self.conflicts + CONFLICTS_IN_A_RESTART * min(self.luby, 32)
        constraints = self.constraints
        most_words = MOST_LEARNED_WORDS + constraints.settled_words
        if constraints.learned < self.most_learned and constraints.learned_words < most_words:
            return self._backjump(1 if self.assumed else 0)
        self._backjump(0)
        self.most_learned = min(MOST_LEARNED, self.most_learned + REDUCTION_STEP)
        return constraints.reduce()
