# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""Depth-first branch and bound on weighted clauses, after Li, Manyà and Planes (2006).

A node's bound is what its assignment costs, and the weight of disjoint sets of clauses that unit
propagation refutes: first from the unit clauses, and then from both values of a variable.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.memory import Arena
from optbase.problem.store import Ints, Text
from optbase.proof.derivation import Derivation

if not cython.compiled:
    from optbase.problem.codes import code

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.linear.lookahead import LookaheadProof

_HARD = 1 << 61


class Tree:
    """`trail` has the `depth` decisions, and after them what the bound is trying out.

    `left[payer]` is the weight that the bound has not used. `closed` is the share that is done.

    With a `proof`, `bound` derives the sum of a node's cores, each by resolution and times its
    weight. `pending` counts the clauses that the core in hand has left on its stack.
    """

    def __init__(
        self, variables: int, clauses: list[tuple[int, list[int]]], weights: list[int]
    ) -> None:
        self.arena = arena = Arena()
        self.variables, self.payers, self.height = variables, len(weights), len(clauses)
        self.starts, self.literals, self.payer = Ints(bytes(4)), Ints(), Ints()
        self.firsts, self.occurrences = Ints(bytes(4)), Ints()
        lists: list[list[int]] = [[] for _ in range(2 * variables + 2)]
        for index, (payer, clause) in enumerate(clauses):
            for literal in clause:
                self.literals.push(code(literal))
                lists[code(literal)].append(index)
            self.starts.push(self.literals.size)
            self.payer.push(payer)
        for indices in lists:
            for index in indices:
                self.occurrences.push(index)
            self.firsts.push(self.occurrences.size)
        self.weights, self.left = arena.integers(self.payers), arena.integers(self.payers)
        for payer in range(self.payers):
            self.weights[payer] = weights[payer] if payer else _HARD
        self.is_true, self.scores = (
            arena.indices(2 * variables + 2),
            arena.indices(2 * variables + 2),
        )
        self.trail, self.is_second = arena.indices(variables + 1), arena.indices(variables + 1)
        self.reasons, self.is_used = arena.indices(variables + 1), arena.indices(variables + 1)
        self.is_in_core = arena.indices(self.payers)
        self.units, self.core = Ints(), Ints()
        self.size = self.depth = self.ticks = self.forced = self.forcing = 0
        self.branchings = self.dead_ends = self.propagations = 0
        self.closed, self.is_done = 0.0, False
        self.proof: LookaheadProof | None = None
        self.bound, self.steps, self.pending = Derivation(), Ints(), 0

    def prove(self, proof: "LookaheadProof", steps: list[int]) -> None:
        """A clause's step is 0 if it only says that a costly literal is false."""
        self.proof = proof
        for step in steps:
            self.steps.push(step)

    def decisions(self) -> list[int]:
        return [self.trail[place] for place in range(self.depth)]

    def search(self, allowance: int, ticks: int) -> "bytes | None":
        """Goes on for so many ticks, or to an assignment that costs at most `allowance`.

        It stays on that one until the allowance falls.
        """
        self.ticks = 0
        while self.ticks < ticks and not self.is_done:
            if self._exceeds(allowance):
                self.dead_ends += 1
                self._backtrack()
            elif literal := self.forced or self._choose():
                if self.forced and self.proof is not None:
                    self.proof.force(self.decisions(), self.forced, self.bound, self.forcing)
                self.is_second[self.depth] = 2 * (self.forced > 0)
                self._assign(literal, 0)
                self.depth += 1
                self.branchings += not self.forced
            else:
                values = Text(bytes(self.variables))
                for variable in range(self.variables):
                    values.at[variable] = self.is_true[2 * variable + 2]
                return values.contents()
        return None

    def _backtrack(self) -> None:
        """`is_second` is 1 for the second branch, and 2 where the other was refuted at once."""
        share = 1.0
        for depth in range(self.depth):
            share *= 1.0 if self.is_second[depth] == 2 else 0.5
        self.closed += share
        while self.depth and self.is_second[self.depth - 1]:
            self.depth -= 1
        self.is_done = not self.depth
        if self.proof is not None:
            self.proof.close(self.decisions(), self.bound)
        if self.depth:
            self._undo(self.depth - 1)
            self._assign(self.trail[self.size] ^ 1, 0)
            self.is_second[self.depth - 1] = 1

    def _choose(self) -> int:
        """The variable that shortens most clauses both ways, or 0 if all clauses are decided."""
        best, most = 0, 0.0
        for literal in range(2, 2 * self.variables + 2, 2):
            true, false = self.scores[literal], self.scores[literal + 1]
            worth = 16.0 * true * false + true + false
            if worth > most:
                best, most = literal + (false > true), worth
        return best

    def _exceeds(self, allowance: int) -> bool:
        """Whether the bound does. If not, it leaves `scores`, and a `forced` literal or 0."""
        if self.proof is not None:
            self.bound.restart(self.proof.cutoff)
        room, first = allowance - self._survey(), 0
        while room >= 0 and first < self.units.size:
            clause = self.units.at[first]
            literal = self._open_literal(clause) if self.left[self.payer.at[clause]] else 0
            conflict = (
                clause if literal < 0 else self._propagate(literal, clause) if literal else -1
            )
            first += 1
            if conflict >= 0:
                self._collect(conflict)
                room, first = room - self._charge(), 0
        self._undo(self.depth)
        for literal in range(2, 2 * self.variables + 2, 2):
            if room >= 0 and min(self.scores[literal], self.scores[literal + 1]) >= 8:
                room -= self._try_both(
                    literal + (self.scores[literal] < self.scores[literal + 1]) ^ 1
                )
        self.forced = 0
        for index in range(self.units.size):
            if self.left[self.payer.at[self.units.at[index]]] > room >= 0:
                self.forcing = self.units.at[index]
                self.forced = self._open_literal(self.forcing)
        return room < 0

    def _survey(self) -> int:
        """Lists the unit clauses, scores the literals, and returns the cost so far."""
        literals, starts, is_true, cost = self.literals.at, self.starts.at, self.is_true, 0
        for payer in range(self.payers):
            self.left[payer] = self.weights[payer]
        for literal in range(2 * self.variables + 2):
            self.scores[literal] = 0
        self.units.size = 0
        self.ticks += 20 + 2 * self.literals.size + self.payers
        for clause in range(self.height):
            holds = free = 0
            for term in range(starts[clause], starts[clause + 1]):
                holds |= is_true[literals[term]]
                free += 1 - is_true[literals[term] ^ 1]
            if holds:
                continue
            if not free:
                if self.steps.size and self.steps.at[clause] and self.left[self.payer.at[clause]]:
                    self.bound.add_step(self.steps.at[clause], self.left[self.payer.at[clause]])
                cost = min(_HARD, cost + self.left[self.payer.at[clause]])
                self.left[self.payer.at[clause]] = 0
            elif free == 1:
                self.units.push(clause)
            for term in range(starts[clause], starts[clause + 1]):
                if not is_true[literals[term] ^ 1]:
                    self.scores[literals[term]] += 4 if free == 2 else 1
        return cost

    def _try_both(self, literal: int) -> int:
        """What the bound gains if both of its values fail."""
        length = self.bound.words.size
        for side in range(2):
            conflict = self._propagate(literal ^ side, -1)
            if conflict < 0:
                self._undo(self.depth)
                self._forget_core()
                self.bound.words.size, self.pending = length, 0
                return 0
            self._collect(conflict)
        return self._charge()

    def _open_literal(self, clause: int) -> int:
        """The one literal that is not false; 0 if it is true or not alone; -1 if there is none."""
        found = -1
        self.ticks += 4
        for term in range(self.starts.at[clause], self.starts.at[clause + 1]):
            literal = self.literals.at[term]
            if not self.is_true[literal ^ 1]:
                if found > 0 or self.is_true[literal]:
                    return 0
                found = literal
        return found

    def _propagate(self, literal: int, reason: int) -> int:
        """Returns a clause that it makes false, or -1."""
        done = self.size
        self._assign(literal, reason)
        while done < self.size:
            false = self.trail[done] ^ 1
            done += 1
            self.propagations += 1
            for entry in range(self.firsts.at[false], self.firsts.at[false + 1]):
                clause = self.occurrences.at[entry]
                literal = self._open_literal(clause) if self.left[self.payer.at[clause]] else 0
                if literal < 0:
                    return clause  # type: ignore[no-any-return]
                if literal:
                    self._assign(literal, clause)
        return -1

    def _collect(self, conflict: int) -> int:
        """Adds the payers behind a conflict to the core, and takes back what was tried."""
        before, self.pending = self.pending, 0
        self._use(conflict)
        for position in range(self.size - 1, self.depth - 1, -1):
            variable = self.trail[position] >> 1
            if self.is_used[variable] and self.reasons[variable] >= 0:
                self._use(self.reasons[variable])
        self.pending += before
        self._resolve()
        self._undo(self.depth)
        return 0

    def _use(self, clause: int) -> int:
        for term in range(self.starts.at[clause], self.starts.at[clause + 1]):
            self.is_used[self.literals.at[term] >> 1] = 1
        if not self.is_in_core[self.payer.at[clause]]:
            self.is_in_core[self.payer.at[clause]] = 1
            self.core.push(self.payer.at[clause])
        if self.steps.size and self.steps.at[clause]:
            self.bound.push(self.steps.at[clause])
            self.pending += 1
        return self._resolve()

    def _resolve(self) -> int:
        if self.pending == 2:
            self.bound.add()
            self.bound.saturate()
            self.pending = 1
        return 0

    def _charge(self) -> int:
        """Takes the core's least weight from each of its payers but the hard one."""
        least = _HARD
        for index in range(self.core.size):
            least = min(least, self.left[self.core.at[index]])
        for index in range(self.core.size):
            self.left[self.core.at[index]] -= least if self.core.at[index] else 0
        self._forget_core()
        if self.pending:
            self.bound.multiply(least)
            self.bound.add()
            self.pending = 0
        return least

    def _forget_core(self) -> None:
        for index in range(self.core.size):
            self.is_in_core[self.core.at[index]] = 0
        self.core.size = 0

    def _assign(self, literal: int, reason: int) -> None:
        self.is_true[literal], self.trail[self.size] = 1, literal
        self.reasons[literal >> 1], self.is_used[literal >> 1] = reason, 0
        self.size += 1

    def _undo(self, size: int) -> None:
        self.ticks += 3 * (self.size - size)
        while self.size > size:
            self.size -= 1
            self.is_true[self.trail[self.size]] = 0
