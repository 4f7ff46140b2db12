# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Adding constraints to the engine, each with its id, and forgetting learned ones."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import NONE, WIDE
from optbase.problem.store import Integers, Store
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.propagator import Propagator
from optbase.searches.cutting_planes.wide import WideConstraint

if not cython.compiled:
    from optbase.problem.codes import code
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
    from collections.abc import Callable
    from typing import TypeAlias

    from optbase.portfolio.shared import Reason

    Row: TypeAlias = tuple[list[int], list[int], int]  # literals, coefficients, the least sum
    Log: TypeAlias = Callable[[int, Row, Reason], None]


class Constraints:
    """All but `keep` work at the root. After `is_refuted` nothing more may be added.

    `log` is told of each constraint: its id, its row and its reason. The reason of a derived one
    is ("derivation", steps), in the notation of inequality.py.
    """

    def __init__(self, propagator: Propagator, log: "Log | None") -> None:
        self.propagator = propagator
        self.trail, self.database = self.propagator.trail, self.propagator.database
        self.log = log
        self.scratch, self.keys = Inequality(self.trail), Integers()
        self.scratch.steps = None if log is None else []
        self.is_refuted = False
        self.last_id = self.learned = self.learned_words = 0
        self.settled_words = self.settled_slots = 0  # before these, all is original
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
            if total == WIDE or bound == WIDE or self.log is not None:
                literals, coefficients, lower, upper = store.row(row)
                if side:
                    literals, lower = [-each for each in literals], sum(coefficients) - (upper or 0)
                self.add(literals, coefficients, lower or 0, ("row", (store, row, side)))
                continue
            scratch.start(0, end - start)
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
        reason: "Reason",
        is_learned: bool = False,
    ) -> int:
        """Each variable once, with a positive coefficient. Returns the id."""
        if max(coefficients, default=0) > LARGEST_STORED:
            self.add_wide(literals, coefficients, degree, reason)
            return self.last_id
        scratch = self.scratch
        scratch.start(self._name(literals, coefficients, degree, reason), len(literals))
        for term in range(len(literals)):
            scratch.literals.at[term] = code(literals[term])
            scratch.coefficients.at[term] = coefficients[term]
        scratch.degree = max(0, min(degree, sum(coefficients) + 1))
        self.trail.ticks += 100 + 15 * len(literals)
        self._keep_scratch(is_learned)
        return self.last_id

    def add_wide(
        self, literals: list[int], coefficients: list[int], degree: int, reason: "Reason"
    ) -> int:
        """As `add`, whatever the coefficients. Returns the index for `tighten` and `remove`."""
        identity = self._name(literals, coefficients, degree, reason)
        when, terms = self.trail.when.at, []
        steps: list[object] = [("constraint", identity)]
        for term in range(len(literals)):
            literal, coefficient = literals[term], coefficients[term]
            if when[code(literal)] != NEVER:
                degree -= coefficient
                steps.append(("axiom", -literal, coefficient))
            elif when[code(literal) ^ 1] != NEVER:
                steps.append(("unit", -literal, coefficient))
            else:
                terms.append((coefficient, literal))
        terms.sort(reverse=True)
        self.trail.ticks += 200 * len(literals)
        if len(steps) > 1:
            literals, coefficients = [each[1] for each in terms], [each[0] for each in terms]
            identity = self._name(literals, coefficients, degree, ("derivation", steps))
        wide = self.database.wide
        if None not in wide[-2:]:
            wide.append(None)
        index = len(wide) - (1 if wide[-1] is None else 2)
        wide[index] = WideConstraint(self.trail, identity, terms, degree)
        self.propagator.attach_wide(index)
        return index

    def tighten(self, index: int, amount: int, reason: "Reason") -> int:
        """Raises the degree of a wide constraint."""
        wide = self.database.wide[index]
        assert wide is not None
        self.last_id += 1
        wide.tighten(self.last_id, amount)
        if self.log is not None:
            self.log(self.last_id, wide.as_row(), reason)
        return self.propagator.visit_wide(index)

    def remove(self, index: int) -> int:
        return self.propagator.detach_wide(index)

    def supersede(self, identity: int) -> int:
        """The next reduction may drop this constraint."""
        self.superseded.add(identity)
        return 0

    def fix(self, literal: int, reason: "Reason") -> int:
        when = self.trail.when.at
        if when[code(literal)] == NEVER:
            self._name([literal], [1], 1, reason)
            if when[code(literal) ^ 1] == NEVER:
                self.propagator.assign(code(literal), NO_CONSTRAINT)
            else:
                self.is_refuted = True
        return 0

    def keep(self, inequality: Inequality, is_learned: bool) -> int:
        """A sorted inequality that was settled at the present root and is not violated above it."""
        self.last_id += 1
        if self.log is not None:
            self.log(self.last_id, inequality.as_row(), ("derivation", inequality.steps))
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
            place = old.after(place)
        self.superseded.clear()
        return 0

    def _name(
        self, literals: list[int], coefficients: list[int], degree: int, reason: "Reason"
    ) -> int:
        self.last_id += 1
        if self.log is not None:
            self.log(self.last_id, (literals, coefficients, degree), reason)
        return self.last_id

    def _keep_scratch(self, is_learned: bool) -> int:
        scratch = self.scratch
        scratch.settle(NEVER)
        self.trail.ticks += 20 + 2 * scratch.size
        if scratch.degree > 0:
            scratch.sort()
            scratch.simplify()
            self.keep(scratch, is_learned)
        return 0
