# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""The constraints of a proof by id, and what follows from them."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.checker.errors import StepError

if not cython.compiled:
    from optbase.checker.arrays import Ints, Lists
    from optbase.checker.assignment import Assignment
    from optbase.checker.constraint import Constraint
    from optbase.checker.propagator import Propagator
    from optbase.checker.tokens import Names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX_CONSTRAINTS = (1 << 31) - 2
_RECENT = 8  # So many constraints are searched for a variable rather than indexed.


class Database:
    def __init__(self, names: "Names") -> None:
        self.names = names
        self.constraints: list[Any] = [None]  # None once deleted
        self.propagator, self.scratch = Propagator(self.constraints), Assignment()
        self.births = Ints()  # For each variable, an id below which no constraint has it.
        self.occurrences, self.indexed = Lists(), 1  # by literal, of the ids below `indexed`
        self.places = Ints()  # by literal; all 0 between calls

    def add(self, constraint: "Constraint") -> int:
        """Returns its id."""
        number = len(self.constraints)
        if number > _MAX_CONSTRAINTS:
            raise MemoryError
        while self.births.size < self.names.count:
            self.births.push(number)
        self.constraints.append(constraint)
        if constraint.size == 1 and not constraint.is_trivial():
            self.propagator.note_unit(number, constraint.literals[0])
        return number

    def get(self, number: int) -> "Constraint":
        if not 0 < number < len(self.constraints):
            raise StepError(f"there is no constraint {number}")
        constraint: Constraint = self.constraints[number]
        if constraint is None:
            raise StepError(f"constraint {number} is deleted, or its subproof has ended")
        return constraint

    def delete(self, number: int) -> int:
        self.propagator.note_deletion(number, self.get(number))
        self.constraints[number] = None
        return 0

    def delete_from(self, first: int) -> int:
        for number in range(first, len(self.constraints)):
            if self.constraints[number] is not None:
                self.delete(number)
        return 0

    def holding(self, literal: int) -> list[int]:
        """The ids of the constraints that have this literal."""
        found, count = [], len(self.constraints)
        birth = self.births.at[literal >> 1] if literal >> 1 < self.births.size else count
        if count - birth <= _RECENT:
            for number in range(birth, count):
                constraint = self.constraints[number]
                for place in range(0 if constraint is None else constraint.size):
                    if constraint.literals[place] == literal:
                        found.append(number)
            return found
        for number in range(self.indexed, count):
            constraint = self.constraints[number]
            for place in range(0 if constraint is None else constraint.size):
                self.occurrences.of(constraint.literals[place]).push(number)
        self.indexed, numbers = count, self.occurrences.of(literal)
        for place in range(numbers.size):
            if self.constraints[numbers.at[place]] is not None:
                numbers.at[len(found)] = numbers.at[place]
                found.append(numbers.at[place])
        numbers.size = len(found)
        return found

    def implies(self, premise: "Constraint", goal: "Constraint") -> bool:
        """Syntactically: by literal axioms, and one saturation."""
        places = self.places
        places.cover(2 * self.names.count)
        for place in range(goal.size):
            places.at[goal.literals[place]] = place + 1
        spare = premise.degree - goal.degree
        if premise.wide is None and goal.wide is None:
            lost, degree = 0, goal.degree
            for place in range(premise.size):
                other = places.at[premise.literals[place]]
                kept = goal.coefficients[other - 1] if other else 0
                if kept < degree or not other:
                    lost += max(premise.coefficients[place] - kept, 0)
            spare -= lost
        else:
            for place in range(premise.size):
                other = places.at[premise.literals[place]]
                wide_kept = goal.coefficient(other - 1) if other else 0
                if wide_kept < goal.degree or not other:
                    spare -= max(premise.coefficient(place) - wide_kept, 0)
        for place in range(goal.size):
            places.at[goal.literals[place]] = 0
        return spare >= 0

    def entails(self, premise: "Constraint", goal: "Constraint") -> bool:
        """Format 3.0's implication, which adds two cases to that of format 1.2."""
        return goal.is_trivial() or premise.is_contradiction() or self.implies(premise, goal)

    def find(self, goal: "Constraint", exactly: bool) -> int:
        """The last id of a constraint that equals the goal, or just entails it. 0 if none does."""
        for number in range(len(self.constraints) - 1, 0, -1):
            constraint = self.constraints[number]
            if constraint is None:
                continue
            if constraint.equals(goal) if exactly else self.entails(constraint, goal):
                return number
        return 0

    def has_contradiction(self) -> bool:
        for constraint in reversed(self.constraints):
            if constraint is not None and constraint.is_contradiction():
                return True
        return False

    def refutes(self, constraints: "list[Constraint]") -> bool:
        """Whether unit propagation on these alone ends in a conflict."""
        self.scratch.cover(self.names.count)
        return self.scratch.refutes(constraints)

    def contradicts(self, assumption: "Constraint") -> bool:
        """Whether unit propagation on it and the database ends in a conflict."""
        root = self.propagator.settle(self.names.count)
        conflict = self.propagator.extend(assumption, None)
        self.propagator.backtrack(root)
        return conflict

    def evaluate(
        self, given: "Constraint", formula: "list[Constraint]", goal: "Constraint", extend: bool
    ) -> int:
        """The left side of `goal` under a solution, which must satisfy the formula as it was.

        `given` forces the stated literals. With `extend`, unit propagation adds to them, and the
        database must be satisfied too.
        """
        if extend:
            assignment, root = self.propagator.assignment, self.propagator.settle(self.names.count)
            if self.propagator.extend(given, None):
                raise StepError("the solution leads to a conflict, by unit propagation")
            if assignment.trail.size < self.names.count - 1:
                self._require(assignment, self.constraints)
        else:
            assignment, root = self.scratch, 0
            assignment.cover(self.names.count)
            if assignment.scan(given):
                raise StepError("the solution has a literal and its negation")
        self._require(assignment, formula)
        if not assignment.decides(goal):
            raise StepError("the solution leaves a variable of the objective without a value")
        total = assignment.total(goal)
        if extend:
            self.propagator.backtrack(root)
        else:
            assignment.undo(0)
        return total

    def _require(self, assignment: "Assignment", constraints: "list[Any]") -> int:
        for number in range(1, len(constraints)):
            constraint = constraints[number]
            if constraint is not None and not assignment.satisfies(constraint):
                raise StepError(f"the solution does not satisfy constraint {number}")
        return 0
