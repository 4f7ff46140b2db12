# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""A full assignment, the rows that it violates, and what a flip of each variable would gain."""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.memory import Arena
from optbase.problem import NARROW, NONE
from optbase.problem.problem import Problem
from optbase.problem.store import Store, Text

if not cython.compiled:
    from optbase.problem.codes import code

_NOISE = 1e-7  # what rounding may leave of a score of 0


class IndexSet:
    """Numbers below `room`, with insertion, removal and a random choice in constant time."""

    def __init__(self, room: int) -> None:
        self.arena, self.size = Arena(), 0
        self.members, self.places = self.arena.indices(room + 1), self.arena.indices(room + 1)

    def add(self, member: int) -> None:
        if not self.places[member]:
            self.members[self.size] = member
            self.size += 1
            self.places[member] = self.size

    def discard(self, member: int) -> None:
        place = self.places[member]
        if place:
            self.size -= 1
            last = self.members[place - 1] = self.members[self.size]
            self.places[last], self.places[member] = place, 0


class Scores:
    """`score[v]` is by how much flipping v lowers the weighted violation of the rows.

    A row's violation counts in its mean coefficients (Chu and others 2023). Rows too wide for a
    word lose their low bits, so an assignment that violates none here is only a guess.
    `true[v]` is the coded literal of v that holds. Rows that are `skipped` do not count.
    """

    def __init__(self, problem: Problem, skipped: Text) -> None:
        self.store, self.variables, self.height = (
            problem.constraints,
            problem.variables,
            len(problem.constraints),
        )
        self.arena = arena = Arena()
        terms, height, count = problem.constraints.terms, self.height, self.variables + 1
        self.literals, self.coefficients = arena.indices(terms), arena.integers(terms)
        self.starts, self.rows = arena.indices(2 * count + 2), arena.indices(terms)
        self.amounts = arena.integers(terms)
        self.lower, self.upper = arena.integers(height), arena.integers(height)
        self.largest, self.sums = arena.integers(height), arena.integers(height)
        self.unit, self.weight = arena.reals(height), arena.reals(height)
        self.mix = arena.indices(height)
        self.true, self.score = arena.indices(count), arena.reals(count)
        self.violated, self.gainful = IndexSet(height), IndexSet(count)
        self.ticks = 10 * terms + 10 * count
        self.broken = -1
        self._load(skipped)

    def _load(self, skipped: Text) -> int:
        store, starts = self.store, self.starts
        for row in range(self.height):
            store.pace(row)
            if not skipped.at[row]:
                self._load_row(store, row)
        for literal in range(2 * self.variables + 2):
            starts[literal + 2] += starts[literal + 1]
        for row in range(self.height):
            for term in range(
                store.starts.at[row], store.starts.at[row + 1] if self.unit[row] else 0
            ):
                literal = self.literals[term]
                self.rows[starts[literal + 1]] = row
                self.amounts[starts[literal + 1]] = self.coefficients[term]
                starts[literal + 1] += 1
        return 0

    def _load_row(self, store: Store, row: int) -> int:
        """A clause gets a `largest` of 0: `mix`, the xor of its true literals, spares its scans."""
        start, end, total, largest = store.starts.at[row], store.starts.at[row + 1], 0, 0
        for term in range(start, end):
            self.literals[term] = code(store.literals.at[term])
            self.starts[self.literals[term] + 2] += 1
            self.coefficients[term] = store.coefficients.at[term]
            total = min(NARROW // 4, total + min(NARROW // 4, self.coefficients[term]))
        self.lower[row], self.upper[row] = store.lower.at[row], store.upper.at[row]
        if total == NARROW // 4:
            _, exact, lower, upper = store.row(row)
            shift = sum(exact).bit_length() - 58
            for term in range(start, end):
                self.coefficients[term] = exact[term - start] >> shift
            total, self.lower[row] = sum(exact) >> shift, (lower or 0) >> shift
            self.upper[row] = NONE if upper is None else upper >> shift
        for term in range(start, end):
            largest = max(largest, self.coefficients[term])
        if self.upper[row] == NONE:
            self.upper[row] = NARROW
            largest = 0 if self.lower[row] == 1 and total == end - start else largest
        self.largest[row], self.unit[row] = largest, (end - start) / (1.0 * total)
        return 0

    def rescore(self, keeps_weights: bool) -> int:
        """After the caller has set `true`."""
        store, literals = self.store, self.literals
        for variable in range(1, self.variables + 1):
            self.score[variable] = 0.0
            self.gainful.discard(variable)
        for row in range(self.height):
            if not self.unit[row]:
                continue
            total = mix = 0
            for term in range(store.starts.at[row], store.starts.at[row + 1]):
                if self.true[literals[term] >> 1] == literals[term]:
                    total, mix = total + self.coefficients[term], mix ^ literals[term]
            self.sums[row], self.mix[row] = total, mix
            weight = self.weight[row] if keeps_weights else self.unit[row]
            self.weight[row] = 0.0
            self.add_weight(row, weight)
            self._list(row)
        self.ticks += 2 * store.starts.at[self.height] + 3 * self.variables
        return 0

    def add_weight(self, row: int, amount: float) -> None:
        total, now = self.sums[row], self._violation(row, self.sums[row])
        self.weight[row] += amount
        if now and not self.largest[row]:
            self._credit_all(row, amount)
            return
        for term in range(self.store.starts.at[row], self.store.starts.at[row + 1]):
            literal = self.literals[term]
            step = self.coefficients[term] * (-1 if self.true[literal >> 1] == literal else 1)
            self._credit(literal >> 1, amount * (now - self._violation(row, total + step)))
        self.ticks += 4 + 2 * (self.store.starts.at[row + 1] - self.store.starts.at[row])

    def flip(self, variable: int) -> None:
        """`broken` becomes an equality that this violates, if there is one."""
        old, score = self.true[variable], self.score[variable]
        self.true[variable] = old ^ 1
        for side in range(2):
            literal, sign = old ^ side, 2 * side - 1
            self.ticks += 4 + 4 * (self.starts[literal + 1] - self.starts[literal])
            for entry in range(self.starts[literal], self.starts[literal + 1]):
                row = self.rows[entry]
                before = self.sums[row]
                after = self.sums[row] = before + sign * self.amounts[entry]
                if not self.largest[row]:
                    self._update_clause(row, literal, min(before, after), sign)
                elif (
                    min(before, after) - self.largest[row] < self.lower[row]
                    or max(before, after) + self.largest[row] > self.upper[row]
                ):
                    self._update(row, before, after)
        self.score[variable] = 0.0
        self._credit(variable, -score)

    def _update_clause(self, row: int, literal: int, others: int, sign: int) -> None:
        """The literal has turned true, or for a `sign` of -1 false, beside so many true ones."""
        mix, amount = self.mix[row], sign * self.weight[row]
        self.mix[row] = mix ^ literal
        if others == 1:
            self._credit((mix if sign > 0 else mix ^ literal) >> 1, amount)
        elif not others:
            self._credit_all(row, -amount)
            self._list(row)

    def _credit_all(self, row: int, amount: float) -> None:
        start, end = self.store.starts.at[row], self.store.starts.at[row + 1]
        for term in range(start, end):
            self._credit(self.literals[term] >> 1, amount)
        self.ticks += 6 + 2 * (end - start)

    def _update(self, row: int, before: int, after: int) -> None:
        start, end, weight = (
            self.store.starts.at[row],
            self.store.starts.at[row + 1],
            self.weight[row],
        )
        was, now = self._violation(row, before), self._violation(row, after)
        for term in range(start, end):
            literal = self.literals[term]
            step = self.coefficients[term] * (-1 if self.true[literal >> 1] == literal else 1)
            change = (
                now - was + self._violation(row, before + step) - self._violation(row, after + step)
            )
            if change:
                self._credit(literal >> 1, weight * change)
        self.ticks += 6 + 3 * (end - start)
        if now and not was and self.lower[row] == self.upper[row]:
            self.broken = row
        self._list(row)

    def _violation(self, row: int, total: int) -> int:
        amount: int = max(self.lower[row] - total, total - self.upper[row])
        return amount if amount > 0 else 0

    def _list(self, row: int) -> None:
        if self._violation(row, self.sums[row]):
            self.violated.add(row)
        else:
            self.violated.discard(row)

    def _credit(self, variable: int, amount: float) -> None:
        """One that stops being gainful stays listed until the search meets it."""
        self.score[variable] += amount
        if self.score[variable] > _NOISE and not self.gainful.places[variable]:
            self.gainful.add(variable)
