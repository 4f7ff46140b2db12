# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: binding=False, auto_pickle=False, boundscheck=False, wraparound=False
"""A partial assignment, and unit propagation on constraints that are handed to it one by one."""

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.checker.arrays import Ints
    from optbase.checker.constraint import Constraint


class Assignment:
    """`values` has 1 for a true literal, -1 for a false one, and else 0."""

    def __init__(self) -> None:
        self.values, self.trail = Ints(), Ints()

    def cover(self, variables: int) -> int:
        """Make room for the variables below this number. No other method does."""
        self.values.cover(2 * variables)
        return self.trail.cover(variables)

    def assign(self, literal: int) -> None:
        self.values.at[literal], self.values.at[literal ^ 1] = 1, -1
        self.trail.at[self.trail.size] = literal
        self.trail.size += 1

    def undo(self, size: int) -> None:
        for place in range(size, self.trail.size):
            literal = self.trail.at[place]
            self.values.at[literal] = self.values.at[literal ^ 1] = 0
        self.trail.size = size

    def scan(self, constraint: "Constraint") -> bool:
        """Assign what the constraint propagates. Returns whether it is violated."""
        if constraint.wide is not None:
            return self._scan_wide(constraint)
        values, literals = self.values.at, constraint.literals
        if constraint.is_clause:
            left = last = 0
            for place in range(constraint.size):
                if values[literals[place]] >= 0:
                    left, last = left + 1, literals[place]
            if left == 1 and values[last] == 0:
                self.assign(last)
            return left == 0
        slack = constraint.surplus
        for place in range(constraint.size):
            slack -= constraint.coefficients[place] * (values[literals[place]] < 0)
        if 0 <= slack < constraint.largest:
            for place in range(constraint.size):
                if constraint.coefficients[place] > slack and values[literals[place]] == 0:
                    self.assign(literals[place])
        return slack < 0

    def _scan_wide(self, constraint: "Constraint") -> bool:
        values, literals, slack = self.values.at, constraint.literals, constraint.wide_surplus
        for place in range(constraint.size):
            if values[literals[place]] < 0:
                slack -= constraint.wide[place]
        if slack < 0:
            return True
        for place in range(constraint.size):
            if values[literals[place]] == 0 and constraint.wide[place] > slack:
                self.assign(literals[place])
        return False

    def refutes(self, constraints: "list[Constraint]") -> bool:
        """Whether propagation on these alone ends in a conflict. Starts and ends empty."""
        size = -1
        while size < self.trail.size:
            size = self.trail.size
            for constraint in constraints:
                if self.scan(constraint):
                    self.undo(0)
                    return True
        self.undo(0)
        return False

    def satisfies(self, constraint: "Constraint") -> bool:
        """Whatever values the other variables get."""
        if constraint.wide is not None:
            return self.total(constraint) >= constraint.degree
        slack = constraint.surplus
        for place in range(constraint.size):
            if self.values.at[constraint.literals[place]] <= 0:
                slack -= constraint.coefficients[place]
            elif constraint.is_clause:
                return True
        return slack >= 0

    def total(self, constraint: "Constraint") -> int:
        """Of the coefficients of the true literals."""
        total = 0
        for place in range(constraint.size):
            if self.values.at[constraint.literals[place]] > 0:
                total += constraint.coefficient(place)
        return total

    def decides(self, constraint: "Constraint") -> bool:
        """Whether each of its variables has a value."""
        place = 0
        while place < constraint.size and self.values.at[constraint.literals[place]] != 0:
            place += 1
        return place == constraint.size
