# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""What trial assignments show: failed literals, equivalences, and optima of small components."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import WIDE
from optbase.problem.presolve.matrix import Matrix
from optbase.problem.store import Integers, Ints, Text
from optbase.tuning import LARGEST_COMPONENT, VISITS_FOR_A_COMPONENT

if not cython.compiled:
    from optbase.problem.codes import code


class Prober:
    """Propagates by counting. Slacks 2 * row and the next are of its lower and upper bound."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self.slacks, self.largest = Integers(), Integers()
        self.is_true, self.trail = Text(bytes(self.matrix.size)), Ints()
        self.members, self.best = Ints(), Ints()
        self.done = self.least = self.end = 0
        self._measure()

    def _measure(self) -> int:
        matrix, store = self.matrix, self.matrix.store
        for row in range(matrix.height):
            largest = 0
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                largest = max(largest, store.coefficients.at[term])
            sides = matrix.sides.at[row]
            self.largest.push(largest)
            self.slacks.push(matrix.totals.at[row] - store.lower.at[row] if sides else 0)
            self.slacks.push(store.upper.at[row] if sides == 2 else 0)
        matrix.visits += store.starts.at[matrix.height] + 3 * matrix.height
        return 0

    def probe(self) -> int:
        """Tries both values of each variable, and keeps what follows from either."""
        matrix, trail, implied = self.matrix, self.trail, Ints()
        implied.reserve(matrix.size)
        for literal in range(2, matrix.size, 2):
            if matrix.visits > matrix.allowance:
                break
            if (
                not matrix.is_free(literal)
                or self.is_true.at[literal]
                or self.is_true.at[literal + 1]
            ):
                continue
            root, found = trail.size, []
            if not self._assume(literal):
                found.append(literal + 1)
            for position in range(root + 1, trail.size):
                implied.at[trail.at[position]] = literal
            self._undo(root)
            if not found and not self._assume(literal + 1):
                found.append(literal)
            for position in range(root + 1, 0 if found else trail.size):
                other = trail.at[position]
                if implied.at[other] == literal:
                    matrix.note_implication(literal, other)
                    found.append(other)
                elif implied.at[other ^ 1] == literal:
                    matrix.identify(literal + 1, other)
            self._undo(root)
            for other in found:
                if not self._assume(other):
                    matrix.fix(other)
                    return matrix.fix(other ^ 1)
            for position in range(root, trail.size):
                matrix.fix(trail.at[position])
        return 0

    def solve_components(self) -> int:
        """Fixes each small independent part at its optimum, unless it is the whole problem."""
        matrix, members, store = self.matrix, self.members, self.matrix.store
        seen, seen_rows = Text(bytes(matrix.size)), Text(bytes(matrix.height))
        for first in range(2, matrix.size, 2):
            if seen.at[first] or not matrix.occurrences(first) + matrix.occurrences(first + 1):
                continue
            seen.at[first], members.size, index, rows, is_narrow = 1, 0, 0, 0, True
            members.push(first)
            while index < members.size:
                literal, index = members.at[index], index + 1
                is_narrow &= abs(matrix.cost(literal)) < WIDE >> 8
                for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 2]):
                    row = matrix.rows.at[entry]
                    if seen_rows.at[row]:
                        continue
                    seen_rows.at[row], rows = 1, rows + 1
                    is_narrow &= matrix.sides.at[row] > 0
                    matrix.visits += 4 * matrix.length(row)
                    for term in range(store.starts.at[row], store.starts.at[row + 1]):
                        other = 2 * abs(store.literals.at[term])
                        if not seen.at[other]:
                            seen.at[other] = 1
                            members.push(other)
            is_small = members.size <= LARGEST_COMPONENT and rows < matrix.height
            if is_small and is_narrow and matrix.visits < matrix.allowance:
                self._solve_members()
        return 0

    def _solve_members(self) -> int:
        matrix = self.matrix
        self.least, self.end = WIDE, matrix.visits + VISITS_FOR_A_COMPONENT
        self._branch(0, 0)
        if matrix.visits > self.end:
            return 0
        if self.least == WIDE:
            matrix.fix(self.members.at[0])
            return matrix.fix(self.members.at[0] + 1)
        for index in range(self.best.size):
            matrix.fix(self.best.at[index])
        return 0

    def _branch(self, index: int, cost: int) -> int:
        """Branch and bound over the members from `index` on."""
        matrix, trail, size = self.matrix, self.trail, self.trail.size
        if cost >= self.least or matrix.visits > self.end:
            return 0
        if index == self.members.size:
            self.least, self.best.size = cost, 0
            for position in range(size - self.members.size, size):
                self.best.push(trail.at[position])
            return 0
        cheaper = self.members.at[index] + (matrix.costs.at[self.members.at[index]] > 0)
        for flip in range(2):
            if self._assume(cheaper ^ flip):
                added = 0
                for position in range(size, trail.size):
                    added += matrix.costs.at[trail.at[position]]
                self._branch(index + 1, cost + added)
            self._undo(size)
        return 0

    def _assume(self, literal: int) -> bool:
        """False after a conflict, and then only `_undo` makes sense."""
        trail = self.trail
        self.matrix.visits += 6
        if self.is_true.at[literal ^ 1]:
            return False
        self._put(literal)
        consistent = True
        while consistent and self.done < trail.size:
            self.done += 1
            consistent = self._count(trail.at[self.done - 1], -1)
        return consistent

    def _put(self, literal: int) -> int:
        if not self.is_true.at[literal] and not self.is_true.at[literal ^ 1]:
            self.is_true.at[literal] = 1
            self.trail.push(literal)
        return 0

    def _count(self, true: int, sign: int) -> bool:
        """Takes a literal from the slacks and propagates, or gives it back."""
        matrix, store, slacks, consistent = self.matrix, self.matrix.store, self.slacks.at, True
        for side in range(2):
            literal = true ^ 1 ^ side
            matrix.visits += 3 + 2 * matrix.occurrences(literal)
            for entry in range(matrix.starts.at[literal], matrix.starts.at[literal + 1]):
                row = matrix.rows.at[entry]
                if matrix.sides.at[row] <= side:
                    continue
                slack = slacks[2 * row + side] = (
                    slacks[2 * row + side] + sign * matrix.weights.at[entry]
                )
                consistent &= slack >= 0
                if sign < 0 and consistent and slack < self.largest.at[row]:
                    matrix.visits += 4 + 2 * matrix.length(row)
                    store.pace(row)
                    for term in range(store.starts.at[row], store.starts.at[row + 1]):
                        if store.coefficients.at[term] > slack:
                            self._put(code(store.literals.at[term]) ^ side)
        return consistent

    def _undo(self, size: int) -> int:
        while self.trail.size > size:
            self.trail.size -= 1
            literal = self.trail.at[self.trail.size]
            self.is_true.at[literal] = 0
            if self.trail.size < self.done:
                self._count(literal, 1)
        self.done = min(self.done, size)
        return 0
