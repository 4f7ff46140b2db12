# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Recursive minimisation of a learned constraint, as MiniSat does it for a clause.

A false literal can go if its reason implies a clause whose other literals are saturated in the
constraint, or can go themselves: adding that clause changes nothing else, after saturation.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.store import Integers, Ints
from optbase.searches.cutting_planes.database import Database
from optbase.searches.cutting_planes.inequality import Inequality
from optbase.searches.cutting_planes.resolvent import Resolvent

if not cython.compiled:
    from optbase.problem.sorting import sort
    from optbase.searches.cutting_planes.layout import (
        DEGREE,
        GENERAL,
        KIND,
        LITERALS,
        SIZE,
        SLOT,
        TERMS,
    )

_DEEPEST = 50


class Minimiser:
    """`verdicts` has, by position on the trail, 1 for a literal that can go and -1 if not."""

    def __init__(self, resolvent: Resolvent, database: Database) -> None:
        self.resolvent, self.database = resolvent, database
        self.trail = self.resolvent.trail
        self.verdicts, self.judged, self.levels = Ints(), Ints(), Ints()
        self.order, self.root = Integers(), 0

    def minimise(self, scratch: Inequality) -> int:
        """Of the literals that are false before the resolvent's `start`."""
        resolvent, trail = self.resolvent, self.trail
        self.verdicts.reserve(trail.size)
        self.levels.reserve(trail.level + 1)
        self.root = trail.root_size()
        if self._mark_levels(1):
            for index in range(resolvent.variables.size):
                literal = resolvent.literal(index)
                position = trail.when.at[literal ^ 1]
                if position < resolvent.start and resolvent.coefficients.at[literal]:
                    self._can_go(position, 0)
        self._mark_levels(0)
        if resolvent.steps is not None:
            self._derive(scratch)
        for index in range(self.judged.size):
            position = self.judged.at[index]
            if self.verdicts.at[position] > 0:
                resolvent.coefficients.at[trail.literals.at[position] ^ 1] = 0
            self.verdicts.at[position] = 0
        self.judged.size = 0
        return 0

    def _mark_levels(self, mark: int) -> bool:
        """Those of the saturated literals: no other level can have a literal that can go."""
        resolvent, found = self.resolvent, False
        for index in range(resolvent.variables.size):
            literal = resolvent.literal(index)
            position = self.trail.when.at[literal ^ 1]
            if (
                position < resolvent.start
                and resolvent.coefficients.at[literal] == resolvent.degree
            ):
                self.levels.at[self.trail.levels.at[position]] = mark
                found = True
        self.trail.ticks += resolvent.variables.size
        return found

    def _can_go(self, position: int, depth: int) -> bool:
        if self.verdicts.at[position]:
            return bool(self.verdicts.at[position] > 0)
        place = self.trail.reasons.at[position]
        if place < 0 or depth > _DEEPEST or not self.levels.at[self.trail.levels.at[position]]:
            return False
        words, when, forced = (
            self.database.words.at,
            self.trail.when.at,
            self.trail.literals.at[position],
        )
        is_general = words[place + KIND] == GENERAL
        word, stride = place + (TERMS if is_general else LITERALS), 1 + is_general
        degree = (
            self.database.degrees.at[words[place + SLOT]] if is_general else words[place + DEGREE]
        )
        end = word + stride * words[place + SIZE]
        while word < end and degree > 0:
            literal = words[word]
            falsified = when[literal ^ 1]
            self.trail.ticks += 2
            if literal != forced and not (
                falsified < position
                and (
                    falsified < self.root
                    or self.resolvent.coefficients.at[literal] == self.resolvent.degree
                    or self._can_go(falsified, depth + 1)
                )
            ):
                degree -= abs(words[word + 1]) if is_general else 1
            word += stride
        self.trail.ticks += 8
        self.verdicts.at[position] = 1 if degree > 0 else -1
        self.judged.push(position)
        return bool(degree > 0)

    def _derive(self, clause: Inequality) -> int:
        """Takes the literals out by real additions, the latest first, for the sake of the steps."""
        resolvent, trail, order = self.resolvent, self.trail, self.order
        order.size = 0
        for index in range(self.judged.size):
            if self.verdicts.at[self.judged.at[index]] > 0:
                order.push(self.judged.at[index])
        sort(order)
        for index in range(order.size - 1, -1, -1):
            position = order.at[index]
            forced = trail.literals.at[position]
            if not resolvent.coefficients.at[forced ^ 1]:
                continue
            self.database.read(trail.reasons.at[position], clause)
            clause.settle(position)
            for term in range(clause.size):
                literal = clause.literals.at[term]
                falsified = trail.when.at[literal ^ 1]
                stays = falsified < position and (
                    resolvent.coefficients.at[literal] == resolvent.degree
                    or self.verdicts.at[falsified] > 0
                )
                if not stays and literal != forced:
                    clause.weaken(literal, clause.coefficients.at[term])
                    clause.coefficients.at[term] = 0
            clause.settle(position)
            clause.to_clause()
            resolvent.add(clause, resolvent.coefficients.at[forced ^ 1])
        return 0
