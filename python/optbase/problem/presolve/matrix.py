# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""A normalised problem by rows and by columns, and what one round of presolve decides on it."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import NARROW, NONE, WIDE
from optbase.problem.problem import Problem
from optbase.problem.store import Integers, Ints, Store, Text

if not cython.compiled:
    from optbase.problem.codes import code, dimacs


class Matrix:
    """Literals are coded. Entries `starts[literal]` to `starts[literal + 1]` are its occurrences.

    A row's `sides` are 1 or 2, or 0 if it is too wide for 62 bits: no reduction reads such a row.
    `visits` counts the work, and a reduction stops once they pass `allowance`.
    Under a proof, `clauses` are those that justify what is decided, each by unit propagation.
    """

    def __init__(self, problem: Problem) -> None:
        self.store, self.size = problem.constraints, 2 * problem.variables + 2
        self.height = len(problem.constraints)
        self.sides, self.is_dropped = Text(bytes(self.height)), Text(bytes(self.height))
        self.starts, self.rows, self.weights = Integers(), Ints(), Integers()
        self.totals, self.costs = Integers(), Integers()
        self.is_true, self.same = Text(bytes(self.size)), Ints()
        self.fixed: list[int] = []
        self.clauses: list[tuple[int, ...]] | None = [] if problem.origin else None
        self.visits = self.allowance = self.dropped = self.equivalences = 0
        self._index()
        for literal in problem.fixed:
            self.is_true.at[code(literal)] = 1
        for literal, cost in zip(*problem.objective, strict=True):
            self.costs.put(code(literal), cost)
        self.visits += 20 * (len(problem.fixed) + len(problem.objective[0]))

    def _index(self) -> int:
        store = self.store
        terms = store.starts.at[self.height]
        self.starts.reserve(self.size + 2)
        self.costs.reserve(self.size)
        self.rows.reserve(terms)
        self.weights.reserve(terms)
        starts = self.starts.at
        for row in range(self.height):
            store.pace(row)
            total = 0
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                starts[code(store.literals.at[term]) + 2] += 1
                total = min(NARROW // 2, total + min(NARROW // 2, store.coefficients.at[term]))
            self.totals.push(total)
            if total < NARROW // 2:
                self.sides.at[row] = 1 if store.upper.at[row] == NONE else 2
        for literal in range(self.size):
            starts[literal + 2] += starts[literal + 1]
            self.same.push(literal)
        for row in range(self.height):
            store.pace(row)
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                literal = code(store.literals.at[term])
                self.rows.at[starts[literal + 1]] = row
                self.weights.at[starts[literal + 1]] = store.coefficients.at[term]
                starts[literal + 1] += 1
        self.visits += 8 * terms + 4 * self.size
        return 0

    def is_free(self, literal: int) -> bool:
        return not (self.is_true.at[literal] or self.is_true.at[literal ^ 1])

    def occurrences(self, literal: int) -> int:
        count: int = self.starts.at[literal + 1] - self.starts.at[literal]
        return count

    def length(self, row: int) -> int:
        count: int = self.store.starts.at[row + 1] - self.store.starts.at[row]
        return count

    def cost(self, literal: int) -> int:
        """What the objective gains if it turns true, or WIDE."""
        own, other = self.costs.at[literal], self.costs.at[literal ^ 1]
        return WIDE if WIDE in (own, other) else own - other

    def fix(self, literal: int) -> int:
        """Fixing its negation too refutes the problem."""
        if not self.is_true.at[literal]:
            self.is_true.at[literal] = 1
            self.fixed.append(dimacs(literal))
            if self.clauses is not None:
                self.clauses.append((dimacs(literal),))
        return 0

    def note_implication(self, literal: int, other: int) -> int:
        if self.clauses is not None:
            self.clauses.append((dimacs(literal ^ 1), dimacs(other)))
        return 0

    def drop(self, row: int) -> None:
        self.dropped += 1 - self.is_dropped.at[row]
        self.is_dropped.at[row] = 1

    def representative(self, literal: int) -> int:
        same = self.same.at
        while same[literal] != literal:
            same[literal] = same[same[literal]]
            same[literal ^ 1] = same[literal] ^ 1
            literal = same[literal]
        return literal

    def identify(self, literal: int, other: int) -> int:
        """The two have one value in every solution, as unit propagation shows."""
        if self.representative(literal) != self.representative(other):
            self.note_implication(literal, other)
            self.note_implication(other, literal)
        literal, other = self.representative(literal), self.representative(other)
        if literal == other ^ 1:
            self.fix(literal)
            self.fix(other)
        elif literal != other:
            literal, other = min(literal, other), max(literal, other)
            self.same.at[other], self.same.at[other ^ 1] = literal, literal ^ 1
            self.equivalences += 1
        return 0

    def substituted(self, literals: list[int]) -> list[int]:
        """Of DIMACS literals."""
        return [dimacs(self.representative(code(literal))) for literal in literals]

    def replaced(self) -> list[int]:
        """The variables that another represents."""
        return [each >> 1 for each in range(2, self.size, 2) if self.same.at[each] != each]

    def kept_rows(self) -> Ints:
        rows = Ints()
        for row in range(self.height):
            if not self.is_dropped.at[row]:
                rows.push(row)
        return rows

    def rest(self, added: Store) -> Store:
        """The rows that are not dropped and then those added, over the representatives."""
        rest = Store()
        for source in (self.store, added):
            for row in range(len(source)):
                if source is self.store and self.is_dropped.at[row]:
                    continue
                first = rest.literals.size
                rest.push_row(source, row)
                for term in range(first, rest.literals.size if self.equivalences else 0):
                    literal = self.representative(code(rest.literals.at[term]))
                    rest.literals.at[term] = dimacs(literal)
        return rest
