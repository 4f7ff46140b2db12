# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Cardinality constraints that were written as pairs: cliques among the binary clauses.

Of k literals that share a clause two by two, k - 1 are true. The search is greedy: a clique grows
from a clause that none covers yet, by the literals with the most neighbours among the candidates.
A first pass joins each literal only to the neighbour nearest in number, since a model numbers the
members of a group together: so the large cliques are found before chance ones cut them up.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem.problem import Problem
from optbase.problem.store import Integers, Ints, Store, Text
from optbase.tuning import CLIQUE_VISITS, CLIQUE_VISITS_PER_PAIR

if not cython.compiled:
    from optbase.problem.codes import code, dimacs
    from optbase.problem.sorting import sort

_LOW = (1 << 31) - 1


class Cliques:
    """A node is a coded literal. An edge has its other node and its row."""

    def __init__(self, store: Store, variables: int) -> None:
        self.starts, self.others, self.edge_rows = Integers(), Ints(), Ints()
        self.is_covered = Text(bytes(len(store)))
        self.near, self.marks, self.clique, self.found = Ints(), Ints(), Ints(), Ints()
        self.order, self.candidates, self.sizes = Integers(), Integers(), Integers()
        self.visits = self.stamp = 0
        self._build(store, 2 * variables + 2)
        self.rank = 2 * self.order.size
        self.allowance = CLIQUE_VISITS + CLIQUE_VISITS_PER_PAIR * (self.others.size // 2)

    def _build(self, store: Store, nodes: int) -> int:
        self.starts.reserve(nodes + 2)
        starts, pairs = self.starts.at, Ints()
        for row in range(len(store)):
            term = store.starts.at[row]
            if store.starts.at[row + 1] == term + 2 and store.is_clause(row):
                pairs.push(row)
                starts[code(store.literals.at[term]) + 2] += 1
                starts[code(store.literals.at[term + 1]) + 2] += 1
        for node in range(nodes):
            if starts[node + 2] > 1:
                self.order.push(starts[node + 2] << 31 | _LOW - node)
            starts[node + 2] += starts[node + 1]
        self.others.size = 2 * pairs.size
        self.others.reserve(self.others.size)
        self.edge_rows.reserve(self.others.size)
        for pair in range(pairs.size):
            term = store.starts.at[pairs.at[pair]]
            for side in range(2):
                node = code(store.literals.at[term + side])
                self.others.at[starts[node + 1]] = code(store.literals.at[term + 1 - side])
                self.edge_rows.at[starts[node + 1]] = pairs.at[pair]
                starts[node + 1] += 1
        self.near.reserve(nodes)
        self.marks.reserve(nodes)
        self.visits = len(store) + 12 * pairs.size + sort(self.order)
        return 0

    def search(self, work: int) -> int:
        """Goes on for about this much work, and returns what it spent: 0 once it is done."""
        while self.rank and self.visits < min(4 * work, self.allowance):
            self.rank -= 1
            is_first_pass = self.rank >= self.order.size
            node = _LOW - (self.order.at[self.rank - is_first_pass * self.order.size] & _LOW)
            self._search_from(node, is_first_pass)
        spent, self.allowance, self.visits = self.visits, self.allowance - self.visits, 0
        return (spent + 3) // 4

    def merged(self, problem: Problem) -> Problem:
        """With the cliques as constraints, largest first, and the rows that they do not imply."""
        if not self.sizes.size:
            return problem
        source, store, sources = problem.constraints, Store(), Ints()
        sort(self.sizes)
        for rank in range(self.sizes.size - 1, -1, -1):
            size, first = self.sizes.at[rank] >> 31, _LOW - (self.sizes.at[rank] & _LOW)
            for place in range(first, first + size):
                store.literals.push(dimacs(self.found.at[place]))
                store.coefficients.push(1)
            store.close(size - 1, None)
            sources.push(-1)
        for row in range(len(source)):
            if not self.is_covered.at[row]:
                store.push_row(source, row)
                sources.push(row)
        result = Problem(problem.variables, store, problem.objective, problem.offset)
        result.fixed = problem.fixed
        if problem.origin:
            result.origin = problem.origin.with_cliques(result, sources)
        return result

    def _search_from(self, node: int, nearest_only: bool) -> int:
        starts, others, nearest = self.starts.at, self.others.at, self.starts.at[node]
        for edge in range(starts[node], starts[node + 1]):
            self.near.at[others[edge]] = node
            if abs(others[edge] - node) < abs(others[nearest] - node):
                nearest = edge
        degree = starts[node + 1] - starts[node]
        self.visits += 2 * degree
        for edge in range(starts[node], starts[node + 1]):
            other = others[edge]
            is_due = (
                edge == nearest if nearest_only else starts[other + 1] - starts[other] <= degree
            )
            if (
                is_due
                and not self.is_covered.at[self.edge_rows.at[edge]]
                and self.visits < self.allowance
            ):
                self._grow(node, other)
        return 0

    def _grow(self, node: int, other: int) -> int:
        starts, others, marks = self.starts.at, self.others.at, self.marks.at
        candidates, clique = self.candidates, self.clique
        self.stamp += 1
        candidates.size = clique.size = 0
        for edge in range(starts[other], starts[other + 1]):
            if self.near.at[others[edge]] == node and marks[others[edge]] != self.stamp:
                marks[others[edge]] = self.stamp
                candidates.push(others[edge])
        self.visits += 10 + starts[other + 1] - starts[other]
        for index in range(candidates.size):
            each, count = candidates.at[index], 0
            for edge in range(starts[each], starts[each + 1]):
                count += marks[others[edge]] == self.stamp
            self.visits += starts[each + 1] - starts[each]
            candidates.at[index] = count << 31 | each
        sort(candidates)
        clique.push(node)
        clique.push(other)
        for index in range(candidates.size - 1, -1, -1):
            each = candidates.at[index] & _LOW
            if marks[each] == self.stamp:  # a neighbour of every member
                clique.push(each)
                for edge in range(starts[each], starts[each + 1]):
                    marks[others[edge]] += marks[others[edge]] == self.stamp
                self.stamp += 1
                self.visits += starts[each + 1] - starts[each]
        return self._keep() if clique.size > 2 else 0

    def _keep(self) -> int:
        """Unless it covers fewer new clauses than it has literals, or than old ones."""
        starts, others, marks, clique = self.starts.at, self.others.at, self.marks.at, self.clique
        self.stamp += 1
        for index in range(clique.size):
            marks[clique.at[index]] = self.stamp
        for covers in range(2):
            fresh = 0
            for index in range(clique.size):
                node = clique.at[index]
                self.visits += starts[node + 1] - starts[node]
                for edge in range(starts[node], starts[node + 1]):
                    if marks[others[edge]] == self.stamp:
                        fresh += 1 - self.is_covered.at[self.edge_rows.at[edge]]
                        self.is_covered.at[self.edge_rows.at[edge]] |= covers
            if not covers and fresh < max(2 * clique.size, clique.size * (clique.size - 1) // 2):
                return 0
        self.sizes.push(clique.size << 31 | _LOW - self.found.size)
        for index in range(clique.size):
            self.found.push(clique.at[index])
        return 0
