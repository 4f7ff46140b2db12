# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""Unit propagation on the whole database: two watches for a clause, a slack for anything else.

Constraints are attached only when propagation is next asked for, so a proof with hints hardly pays
for it. What they propagate by themselves, the root, is kept from one step to the next.

A constraint is *tight* if it could propagate when it was attached. Each tight one opens a level of
the root. Deleting a reason takes back its level and all later ones, and their tight constraints
are attached again. One that was not tight is not tight under fewer assignments either.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.checker.arrays import Ints, Lists
    from optbase.checker.assignment import Assignment
    from optbase.checker.constraint import Constraint

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Propagator:
    """`constraints` is the database's list: by id, with None for a deleted one."""

    def __init__(self, constraints: "list[Any]") -> None:
        self.constraints, self.assignment = constraints, Assignment()
        self.watches = Lists()  # pairs: a clause's id, and another of its literals
        self.counters = Lists()  # pairs: a constraint's id, and the literal's place in it
        self.reasons, self.levels = Ints(), Ints()  # by variable; good at the root only
        self.tight, self.starts = Ints(), Ints()  # by level: its constraint, its trail's start
        self.waiting = Ints()  # to be attached again, the first one last
        self.attached = 1  # the first id that never was
        self.valid = 0  # the number of levels that no deletion has touched
        self.conflict = 0  # the id of a constraint that the root violates
        self.head = 0  # Slacks reflect the trail up to here.
        self.epoch = 1  # A constraint's `scanned` is good until the next backtrack.

    def note_unit(self, number: int, literal: int) -> int:
        """A unit constraint becomes the reason of its literal, so the old reason may go."""
        if literal < self.assignment.values.room and self.assignment.values.at[literal] > 0:
            self.reasons.at[literal >> 1] = number
        return 0

    def note_deletion(self, number: int, constraint: "Constraint") -> int:
        values = self.assignment.values
        if number == self.conflict:
            self.valid = min(self.valid, self.tight.size - 1)
        if constraint.is_attached or constraint.size == 1:
            for place in range(constraint.size):
                literal = constraint.literals[place]
                is_true = literal < values.room and values.at[literal] > 0
                if is_true and self.reasons.at[literal >> 1] == number:
                    self.valid = min(self.valid, self.levels.at[literal >> 1])
        return 0

    def settle(self, variables: int) -> int:
        """Bring the root up to date, and return the size of its trail."""
        self.assignment.cover(variables)
        self.reasons.cover(variables)
        self.levels.cover(variables)
        if self.valid < self.tight.size:
            self.backtrack(self.starts.at[self.valid])
            for level in range(self.tight.size - 1, self.valid - 1, -1):
                self.waiting.push(self.tight.at[level])
            self.tight.size = self.starts.size = self.valid
            self.conflict = 0
        while not self.conflict and (self.waiting.size or self.attached < len(self.constraints)):
            if self.waiting.size:
                self.waiting.size -= 1
                number = self.waiting.at[self.waiting.size]
            else:
                number, self.attached = self.attached, self.attached + 1
            if self.constraints[number] is not None:
                self._attach(number, self.constraints[number])
        self.valid = self.tight.size
        return self.assignment.trail.size

    def extend(self, first: "Constraint", second: "Constraint | None") -> bool:
        """Propagate with these as well, after `settle`. Returns whether there is a conflict."""
        assignment = self.assignment
        while not self.conflict:
            if assignment.scan(first) or (second is not None and assignment.scan(second)):
                break
            if self.head == assignment.trail.size:
                return False
            if self._propagate():
                break
        return True

    def backtrack(self, size: int) -> int:
        for position in range(size, self.head):
            entries = self.counters.of(self.assignment.trail.at[position] ^ 1)
            for entry in range(0, entries.size, 2):
                constraint = self.constraints[entries.at[entry]]
                if constraint is None:
                    continue
                if constraint.wide is None:
                    constraint.slack += constraint.coefficients[entries.at[entry + 1]]
                else:
                    constraint.wide_slack += constraint.wide[entries.at[entry + 1]]
        self.assignment.undo(size)
        self.head, self.epoch = min(self.head, size), self.epoch + 1
        return 0

    def _attach(self, number: int, constraint: "Constraint") -> int:
        if constraint.is_clause:
            is_tight = self._watch(number, constraint)
        elif constraint.is_trivial():
            return 0
        else:
            is_tight = self._count(number, constraint)
        constraint.is_attached = True
        if is_tight:
            start = self.assignment.trail.size
            self.tight.push(number)
            self.starts.push(start)
            if self.assignment.scan(constraint):
                self.conflict = number
                return 0
            for position in range(start, self.assignment.trail.size):
                self.reasons.at[self.assignment.trail.at[position] >> 1] = number
            self.conflict = self._propagate()
            for position in range(start, self.assignment.trail.size):
                self.levels.at[self.assignment.trail.at[position] >> 1] = self.tight.size - 1
        return 0

    def _watch(self, number: int, clause: "Constraint") -> bool:
        """Watch two literals that are not false. Returns True if there are fewer."""
        values, literals, found = self.assignment.values.at, clause.literals, 0
        old_first, old_second = literals[0], literals[1]
        for place in range(clause.size):
            if values[literals[place]] >= 0:
                literals[found], literals[place] = literals[place], literals[found]
                found += 1
                if found == 2:
                    break
        for place in range(2):
            if not clause.is_attached or literals[place] not in (old_first, old_second):
                entries = self.watches.of(literals[place])
                entries.push(number)
                entries.push(literals[1 - place])
        return found < 2

    def _count(self, number: int, constraint: "Constraint") -> bool:
        """Have the slack kept up to date. Returns whether the constraint is tight."""
        if not constraint.is_attached:
            constraint.sort()
            if constraint.wide is None:
                constraint.slack = constraint.surplus
            else:
                constraint.wide_slack = constraint.wide_surplus
            for place in range(constraint.size):
                entries = self.counters.of(constraint.literals[place])
                entries.push(number)
                entries.push(place)
                if self.assignment.values.at[constraint.literals[place]] < 0:
                    self._lower(constraint, place)
        return constraint.size == 0 or self._exceeds_slack(constraint, 0)

    def _lower(self, constraint: "Constraint", place: int) -> int:
        if constraint.wide is None:
            constraint.slack -= constraint.coefficients[place]
        else:
            constraint.wide_slack -= constraint.wide[place]
        return 0

    def _exceeds_slack(self, constraint: "Constraint", place: int) -> bool:
        if constraint.wide is None:
            return bool(constraint.coefficients[place] > constraint.slack)
        return bool(constraint.wide[place] > constraint.wide_slack)

    def _imply(self, literal: int, number: int) -> None:
        self.assignment.assign(literal)
        self.reasons.at[literal >> 1] = number

    def _propagate(self) -> int:
        """Returns the id of a violated constraint, or 0."""
        trail, conflict = self.assignment.trail, 0
        while not conflict and self.head < trail.size:
            falsified = trail.at[self.head] ^ 1
            self.head += 1
            conflict = self._visit_counters(falsified) or self._visit_watches(falsified)
        return conflict

    def _visit_counters(self, falsified: int) -> int:
        """Lowers every slack, even after a conflict, since `backtrack` raises every one."""
        entries, values = self.counters.of(falsified), self.assignment.values.at
        kept = conflict = 0
        for entry in range(0, entries.size, 2):
            number, place = entries.at[entry], entries.at[entry + 1]
            constraint = self.constraints[number]
            if constraint is None:
                continue
            entries.at[kept], entries.at[kept + 1] = number, place
            kept += 2
            self._lower(constraint, place)
            if conflict or (constraint.wide is None and constraint.slack >= constraint.largest):
                continue
            if constraint.slack < 0 if constraint.wide is None else constraint.wide_slack < 0:
                conflict = number
                continue
            place = constraint.scanned if constraint.epoch == self.epoch else 0
            while place < constraint.size and self._exceeds_slack(constraint, place):
                if values[constraint.literals[place]] == 0:
                    self._imply(constraint.literals[place], number)
                place += 1
            constraint.scanned, constraint.epoch = place, self.epoch
        entries.size = kept
        return conflict

    def _visit_watches(self, falsified: int) -> int:
        entries, values = self.watches.of(falsified), self.assignment.values.at
        kept = conflict = 0
        for entry in range(0, entries.size, 2):
            number, other = entries.at[entry], entries.at[entry + 1]
            if not conflict and values[other] <= 0:
                clause = self.constraints[number]
                if clause is None:
                    continue
                literals = clause.literals
                if literals[0] == falsified:
                    literals[0], literals[1] = literals[1], falsified
                elif literals[1] != falsified:
                    continue  # The clause was attached again, and watches other literals.
                other = literals[0]
                if values[other] <= 0:
                    place = 2
                    while place < clause.size and values[literals[place]] < 0:
                        place += 1
                    if place < clause.size:
                        literals[1], literals[place] = literals[place], falsified
                        moved = self.watches.of(literals[1])
                        moved.push(number)
                        moved.push(other)
                        continue
                    if values[other] < 0:
                        conflict = number
                    else:
                        self._imply(other, number)
            entries.at[kept], entries.at[kept + 1] = number, other
            kept += 2
        entries.size = kept
        return conflict
