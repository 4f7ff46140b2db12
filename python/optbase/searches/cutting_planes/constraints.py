# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Adding constraints to the engine, each with its id, and forgetting learned ones."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import NONE, WIDE, poll
from optbase.problem.pacing import paced, paced_sorted
from optbase.problem.store import Integers, Store
from optbase.proof.derivation import Derivation
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.propagator import Propagator
from optbase.searches.cutting_planes.wide import WideConstraint

if not cython.compiled:
    from optbase.problem.codes import code, dimacs
    from optbase.problem.sorting import sort
    from optbase.searches.cutting_planes.layout import (
        ID,
        IS_LEARNED,
        LARGEST_STORED,
        NEVER,
        NO_CONSTRAINT,
        SIZE,
        USES,
    )

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from optbase.searches.cutting_planes.log import Log

    Row: TypeAlias = tuple[list[int], list[int], int]  # literals, coefficients, the least sum


class Constraints:
    """All but `keep` work at the root. After `is_refuted` nothing more may be added.

    With a `log`, a constraint that is added comes with its step, which becomes its id. The steps of
    learned constraints are the engine's own, and it deletes them when it forgets those.
    """

    def __init__(self, propagator: Propagator, log: "Log | None") -> None:
        self.propagator = propagator
        self.trail, self.database = self.propagator.trail, self.propagator.database
        self.log = log
        self.scratch, self.keys = Inequality(self.trail), Integers()
        self.scratch.steps = None if log is None else Derivation()
        self.is_refuted = False
        self.last_id = self.learned = self.learned_words = 0
        self.settled_words = self.settled_slots = 0  # before these, all is original
        self.units_logged = 0
        self.simplified_at = 0  # the size of the root when they last lost what it fixes
        self.superseded: set[int] = set()

    def load(self, store: Store, row: int) -> int:
        """A row with positive coefficients."""
        start, end = store.starts.at[row], store.starts.at[row + 1]
        total, scratch = 0, self.scratch
        for term in range(start, end):
            if store.coefficients.at[term] > LARGEST_STORED:
                total = WIDE
                break
            total += store.coefficients.at[term]
        for side in range(2):
            bound = store.upper.at[row] if side else store.lower.at[row]
            if bound == NONE or self.is_refuted:
                continue
            store.pace(row)
            identity = self._name(~(2 * row + side))
            if total == WIDE or bound == WIDE:
                literals, coefficients, lower, upper = store.row(row)
                if side:
                    literals, lower = [-each for each in literals], sum(coefficients) - (upper or 0)
                self.add(literals, coefficients, lower or 0, identity)
                continue
            scratch.start(identity, end - start)
            for term in range(start, end):
                scratch.literals.at[term - start] = code(store.literals.at[term]) ^ side
                scratch.coefficients.at[term - start] = store.coefficients.at[term]
            scratch.degree = total - bound if side else bound
            self._keep_scratch(False)
        return 0

    def add(
        self,
        literals: list[int],
        coefficients: list[int],
        degree: int,
        step: int = 0,
        is_learned: bool = False,
    ) -> int:
        """Each variable once, with a positive coefficient. Returns the id."""
        if max(coefficients, default=0) > LARGEST_STORED:
            self.add_wide(literals, coefficients, degree, step)
            return self.last_id
        if is_learned and self.log is not None:
            step = self.log.copy(step)
        scratch = self.scratch
        scratch.start(self._name(step), len(literals))
        for term in range(len(literals)):
            scratch.literals.at[term] = code(literals[term])
            scratch.coefficients.at[term] = coefficients[term]
        scratch.degree = max(0, min(degree, sum(coefficients) + 1))
        self.trail.ticks += 100 + 15 * len(literals)
        self._keep_scratch(is_learned)
        return self.last_id

    def add_wide(self, literals: list[int], coefficients: list[int], degree: int, step: int) -> int:
        """As `add`, whatever the coefficients. Returns the index for `tighten` and `remove`."""
        when, terms, fixed_terms = self.trail.when.at, [], Derivation()
        for literal, coefficient in zip(paced(literals), coefficients, strict=True):
            if when[code(literal)] != NEVER:
                degree -= coefficient
                fixed_terms.axiom(-literal, coefficient)
            elif when[code(literal) ^ 1] != NEVER:
                fixed_terms.unit(-literal, coefficient)
            else:
                terms.append((coefficient, literal))
        terms = paced_sorted(terms)
        terms.reverse()
        self.trail.ticks += 200 * len(literals)
        wide = self.database.wide
        if None not in wide[-2:]:
            wide.append(None)
        index = len(wide) - (1 if wide[-1] is None else 2)
        wide[index] = added = WideConstraint(self.trail, 0, terms, degree)
        if self.log is not None and len(fixed_terms):
            added.fixed_terms = fixed_terms
        added.identity = self._name_wide(added, step)
        self.propagator.attach_wide(index)
        return index

    def tighten(self, index: int, amount: int, step: int) -> int:
        """Raises the degree of a wide constraint."""
        wide = self.database.wide[index]
        assert wide is not None
        wide.tighten(self._name_wide(wide, step), amount)
        return self.propagator.visit_wide(index)

    def remove(self, index: int) -> int:
        return self.propagator.detach_wide(index)

    def supersede(self, identity: int) -> int:
        """The next reduction may drop this constraint."""
        self.superseded.add(identity)
        return 0

    def fix(self, literal: int) -> int:
        """In a proof, unit propagation must give it."""
        when = self.trail.when.at
        if when[code(literal)] == NEVER:
            if when[code(literal) ^ 1] == NEVER:
                self.propagator.assign(code(literal), NO_CONSTRAINT)
            else:
                self.is_refuted = True
        return 0

    def keep(self, inequality: Inequality, is_learned: bool) -> int:
        """A sorted inequality that was settled at the present root and is not violated above it."""
        steps = inequality.steps
        if self.log is None or steps is None:
            self.last_id += 1
        elif inequality is self.scratch and steps.words.size == 3:
            self.last_id = steps.words.at[1]
        else:
            self.last_id = self.log.derive(steps)
        if inequality.least_true() > inequality.size:
            self.is_refuted = True
        elif inequality.largest == 1 and inequality.degree == inequality.size:
            for term in range(inequality.size):
                self.propagator.assign(inequality.literals.at[term], NO_CONSTRAINT)
        else:
            place = self.database.store(inequality, self.last_id, is_learned)
            self.propagator.attach(place)
            if is_learned:
                self.learned += 1
                self.learned_words += self.database.words.size - place
        return 0

    def settle(self) -> int:
        """What has been added so far is never forgotten, so a reduction passes it by."""
        self.settled_words, self.settled_slots = self.database.words.size, self.database.places.size
        self.simplified_at = self.trail.size
        return self.propagator.watches.keep(self.settled_words, self.settled_slots)

    def reduce(self) -> int:
        """Forgets the learned half with the fewest uses for its size, and adds the rest anew.

        That takes out what the root has fixed; from the original constraints too, if it is much.
        """
        database, trail = self.database, self.trail
        if 8 * (trail.size - self.simplified_at) > trail.variables - self.simplified_at:
            self.settled_words = self.settled_slots = 0
            self.simplified_at = trail.size
        old = database.split(self.settled_words, self.settled_slots)
        self.propagator.watches.keep(self.settled_words, self.settled_slots)
        trail.ticks += (self.propagator.watches.pool.size + self.propagator.watches.heads.size) >> 1
        self.keys.size, place = 0, 0
        while place < old.words.size:
            if old.words.at[place + IS_LEARNED]:
                uses = min(old.words.at[place + USES], 100_000)
                worth = (2 * uses + 1) * 4096 // (old.words.at[place + SIZE] + 2)
                self.keys.push(worth << 31 | place)
            place = old.after(place)
        sort(self.keys)
        for rank in range(self.keys.size >> 1):
            old.words.at[(self.keys.at[rank] & LARGEST_STORED) + IS_LEARNED] = -1
        self.learned = self.learned_words = place = 0
        forgotten = []
        while place < old.words.size and not self.is_refuted:
            mark, end = old.words.at[place + IS_LEARNED], database.words.size
            if mark > 0 or (not mark and old.words.at[place + ID] not in self.superseded):
                old.read(place, self.scratch)
                self._keep_scratch(mark > 0)
                if database.words.size > end:
                    database.words.at[end + USES] = old.words.at[place + USES] >> 1
                    if self.log is None:  # so that it can still be superseded
                        database.words.at[end + ID] = old.words.at[place + ID]
                if not mark and end == self.settled_words:
                    self.settled_words = database.words.size
                    self.settled_slots = database.places.size
            if mark and self.log is not None:
                identity = old.words.at[place + ID]
                if database.words.size == end or self.last_id != identity:
                    forgotten.append(identity)
            place = old.after(place)
        self.superseded.clear()
        if self.log is not None and not self.is_refuted:
            for position in range(self.units_logged, trail.size):  # while their reasons are there
                self.log.unit(dimacs(trail.literals.at[position]))
            self.units_logged = trail.size
            self.log.proof.retire(forgotten)
        return 0

    def _name(self, step: int) -> int:
        self.last_id = self.last_id + 1 if self.log is None else step
        return self.last_id

    def _name_wide(self, wide: WideConstraint, step: int) -> int:
        if self.log is not None and wide.fixed_terms is not None:
            steps = Derivation(step)
            steps.extend(wide.fixed_terms)
            step = self.log.derive(steps)
        return self._name(step)

    def _keep_scratch(self, is_learned: bool) -> int:
        scratch = self.scratch
        scratch.settle(NEVER)
        self.trail.ticks += 20 + 2 * scratch.size
        if scratch.degree > 0:
            if scratch.size >> 16:  # the sort itself cannot poll
                poll()
            scratch.sort()
            if scratch.size >> 16:
                poll()
            scratch.simplify()
            self.keep(scratch, is_learned)
        return 0
