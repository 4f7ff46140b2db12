# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Conflict analysis by division (Elffers and Nordström 2018), for learning and for cores.

Each reason is rounded before it is added, as far as it takes for the sum to stay a conflict. No
coefficient passes `limit`, at which a sum over all variables still fits in 62 bits.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers
from optbase.searches.cutting_planes.database import Database
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.minimiser import Minimiser
from optbase.searches.cutting_planes.resolvent import Resolvent
from optbase.searches.cutting_planes.trail import Trail
from optbase.tuning import ROUNDED_COEFFICIENT

if not cython.compiled:
    from optbase.problem.sorting import sort
    from optbase.searches.cutting_planes.layout import CORE, LARGEST_STORED, LEARNED, REFUTED


class Analysis:
    """`learned` is the result: sorted, of 32 bits, and it propagates at `level`."""

    def __init__(self, trail: Trail, database: Database) -> None:
        self.trail, self.database = trail, database
        self.resolvent = Resolvent(trail)
        self.minimiser = Minimiser(self.resolvent, database)
        self.reason, self.learned, self.keys = Inequality(trail), Inequality(trail), Integers()
        self.level = self.limit = 0
        self.rounded = ROUNDED_COEFFICIENT

    def grow(self, variables: int) -> int:
        self.limit = (1 << 60) // (variables + 1)
        return self.resolvent.grow(variables)

    def analyse(self, conflict: int, assumed: int) -> int:
        """LEARNED or REFUTED; or CORE, if the trail before `assumed` alone violates the result.

        Unless that is 0, level 1 starts with assumptions, which end there.
        """
        trail, resolvent, level = self.trail, self.resolvent, self.trail.level
        resolvent.clear()
        resolvent.move_to(self._start(level, assumed), trail.size)
        self.database.explain(conflict, self.reason, trail.size, 0)
        self._load_conflict()
        while True:
            is_final = level == 1 and assumed > 0
            if resolvent.open < resolvent.degree:
                if level == 1:
                    resolvent.move_to(resolvent.start, resolvent.start)
                    self._fit_storage()
                    resolvent.write(self.learned)
                    self.learned.sort()
                    return CORE if is_final else REFUTED
                level -= 1
                resolvent.move_to(self._start(level, assumed), resolvent.start)
            elif is_final or not resolvent.is_asserting():
                self._resolve()
            elif not self._fit_storage():
                break
        self.minimiser.minimise(self.reason)
        resolvent.write(self.learned)
        self._finish()
        return LEARNED

    def _load_conflict(self) -> int:
        if self.reason.largest > self.limit:
            self.reason.divide(self.reason.largest // self.rounded)
        return self.resolvent.load(self.reason)

    def _start(self, level: int, assumed: int) -> int:
        start: int = assumed if level == 1 and assumed else self.trail.starts.at[level - 1]
        return start

    def _resolve(self) -> int:
        """Cancels the literal that became false last."""
        resolvent, reason, literals = self.resolvent, self.reason, self.trail.literals.at
        position = resolvent.position - 1
        while not resolvent.coefficients.at[literals[position] ^ 1]:
            position -= 1
        self.trail.ticks += 10 + resolvent.position - position
        resolvent.position = position + 1
        forced = literals[position]
        needed = resolvent.coefficients.at[forced ^ 1]
        self.database.explain(self.trail.reasons.at[position], reason, position, forced)
        if reason.slack < 0 and self.trail.reasons.at[position] < 0:
            resolvent.position = position  # an earlier conflict, which rounding cannot keep small
            return self._load_conflict()
        scale = self._round_reason(forced, needed, True) if reason.largest > 1 else 1
        factor = needed // scale
        if factor > self.limit // reason.largest or resolvent.largest > self.limit:
            if scale > 1 or reason.slack > 0:  # that rounding counted on the conflict as it is
                self.database.explain(self.trail.reasons.at[position], reason, position, forced)
                self._round_reason(forced, 1, False)
            self._divide(needed // (self.limit // reason.largest) + 1)
            factor = resolvent.coefficients.at[forced ^ 1]
        if factor:
            resolvent.add(reason, factor)
        resolvent.position = position
        return 0

    def _round_reason(self, forced: int, needed: int, may_keep: bool) -> int:
        """Leaves `forced` with a divisor of `needed`, which it returns.

        If the conflict is deep enough to bear the reason's slack, nothing is rounded. Otherwise
        that slack is divided down to 0, and the greater the divisor left, the less is lost.
        """
        reason, scale = self.reason, 1
        coefficient = reason.coefficient_of(forced)
        room = self.limit // reason.largest
        if coefficient > 1:
            times = (needed + coefficient - 1) // coefficient
            depth = self.resolvent.degree - self.resolvent.free
            if may_keep and times <= room and times * reason.slack < depth:
                reason.multiply(times)
                reason.lower(forced, needed)
                return needed
            most = min(room, (coefficient - 1) // reason.slack) if reason.slack > 0 else room
            if needed <= most:
                scale = needed
            else:
                for factor in range(2, 8):
                    while scale * factor <= most and needed % (scale * factor) == 0:
                        scale *= factor
            reason.multiply(scale)
        reason.divide(coefficient)
        if reason.largest > self.limit:
            reason.drop_free(self.limit // reason.size // 2, reason.largest, forced)
        return scale

    def _divide(self, least: int) -> int:
        self.resolvent.write(self.learned)
        self.learned.divide(max(least, self.learned.largest // self.rounded))
        return self.resolvent.load(self.learned)

    def _fit_storage(self) -> bool:
        """Says whether it had to round, after which the resolvent need not be asserting."""
        resolvent = self.resolvent
        if resolvent.largest > LARGEST_STORED:
            resolvent.move_to(resolvent.start, resolvent.position)
        if resolvent.largest <= LARGEST_STORED:
            return False
        self._divide(1)
        return True

    def _finish(self) -> int:
        """Finds the lowest level at which it propagates, and drops what does not serve there."""
        learned, trail, keys = self.learned, self.trail, self.keys
        learned.sort()
        literals, coefficients, when = learned.literals.at, learned.coefficients.at, trail.when.at
        keys.size, slack = 0, -learned.degree
        for term in range(learned.size):
            slack += coefficients[term]
            falsified = when[literals[term] ^ 1]
            if falsified < self.resolvent.start:
                keys.push(falsified << 31 | coefficients[term])
        trail.ticks += sort(keys)
        self.level = taken = heaviest = 0
        while True:
            end = trail.starts.at[self.level]
            while taken < keys.size and keys.at[taken] >> 31 < end:
                slack -= keys.at[taken] & LARGEST_STORED
                taken += 1
            while when[literals[heaviest]] < end or when[literals[heaviest] ^ 1] < end:
                heaviest += 1
            if coefficients[heaviest] > slack:
                break
            self.level = trail.levels.at[keys.at[taken] >> 31]
        learned.position = end
        learned.drop_free(1, slack, 0)
        return learned.simplify()
