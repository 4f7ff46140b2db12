# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Which variables a neighbourhood frees: each way gives the bytes that a Restriction takes."""

from optbase.problem import FREE
from optbase.problem.presolve.matrix import Matrix
from optbase.problem.problem import Problem
from optbase.problem.store import Ints, Text


class Selector:
    """`share` is the part of the variables to free, from 0 to 1."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.matrix, self.variables = Matrix(problem), problem.variables
        self.random = seed % 2**31 + 1
        self.used = Ints()
        self._list_used()

    def _list_used(self) -> int:
        for variable in range(1, self.variables + 1):
            if self.matrix.occurrences(2 * variable) + self.matrix.occurrences(2 * variable + 1):
                self.used.push(variable)
        return 0

    def at_random(self, model: bytes, share: float) -> bytes:
        values = Text(model)
        for index in range(self.used.size):
            if self._below(1 << 20) < share * (1 << 20):
                values.at[self.used.at[index] - 1] = FREE
        return values.contents()

    def by_rows(self, model: bytes, share: float) -> bytes:
        """Those of random rows, each next to what is free already."""
        values, frontier, matrix, store = Text(model), Ints(), self.matrix, self.matrix.store
        wanted, count, is_seen = max(2, int(share * self.used.size)), 0, Text(bytes(matrix.height))
        for _ in range(4 * wanted + matrix.height):
            if count >= wanted:
                break
            variable = self._next(frontier, model)
            first = matrix.starts.at[2 * variable]
            row = matrix.rows.at[first + self._below(matrix.starts.at[2 * variable + 2] - first)]
            if is_seen.at[row]:
                continue
            is_seen.at[row], length = 1, matrix.length(row)
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                other = abs(store.literals.at[term])
                is_taken = 4 * length <= wanted or self._below(4 * length) < wanted
                if values.at[other - 1] != FREE and (is_taken or other == variable):
                    values.at[other - 1] = FREE
                    frontier.push(other)
                    count += 1
        return values.contents()

    def by_support(self, model: bytes, share: float) -> bytes:
        """All that are 0, and a share of the others. It suits choices among very many columns."""
        values = Text(model)
        for index in range(self.used.size):
            variable = self.used.at[index]
            if not model[variable - 1] or self._below(1 << 20) < share * (1 << 20):
                values.at[variable - 1] = FREE
        return values.contents()

    def by_near_support(self, model: bytes, share: float) -> bytes:
        """The same, where those that are 1 are near each other."""
        values, ones, frontier, matrix = Text(self.by_support(model, 0.0)), 0, Ints(), self.matrix
        for index in range(self.used.size):
            ones += model[self.used.at[index] - 1]
        wanted, variable = int(share * ones) + 1, self._next(frontier, model)
        for _ in range(200 * wanted):  # a random walk, which goes back to what it has freed
            if frontier.size >= wanted:
                break
            first = matrix.starts.at[2 * variable]
            row = matrix.rows.at[first + self._below(matrix.starts.at[2 * variable + 2] - first)]
            start, length = matrix.store.starts.at[row], matrix.length(row)
            place = self._below(length)
            variable = abs(matrix.store.literals.at[start + place])
            for step in range(min(length, 300)):
                other = abs(matrix.store.literals.at[start + (place + step) % length])
                if values.at[other - 1] == 1:
                    values.at[other - 1] = FREE
                    frontier.push(other)
                    break
            if not self._below(4):
                variable = self._next(frontier, model)
        return values.contents()

    def _next(self, frontier: Ints, model: bytes) -> int:
        """One of the frontier; at first, and now and then, any that adds to the cost."""
        variable = 0
        if frontier.size and self._below(200):
            variable = frontier.at[self._below(frontier.size)]
        for _ in range(0 if variable else 30):
            variable = self.used.at[self._below(self.used.size)]
            if self.matrix.costs.at[2 * variable + 1 - model[variable - 1]]:
                break
        return variable

    def _below(self, bound: int) -> int:
        """A random number, by a linear congruence."""
        self.random = (self.random * 1103515245 + 12345) & 0x7FFFFFFF
        return self.random * bound >> 31
