# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
# cython: binding=False
"""The moves of local search, with the objective kept below the best value.

As in NuMVC (Cai, Su, Luo and Sattar 2013), it sheds the cost that hurts least until it is below,
and then mends violated rows. Where no move gains, those rows grow heavier, as in feasibility jump
(Luteberget and Sartor 2023). Exactly-one groups always hold: a move swaps their true literal.
"""

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.memory import Arena
from optbase.problem.problem import Problem
from optbase.problem.store import Ints, Store, Text
from optbase.searches.local_search.scores import IndexSet, Scores
from optbase.tuning import COSTS_SAMPLED, MOVES_SAMPLED, WALK_NOISE

if not cython.compiled:
    from optbase.problem.codes import code

_WORST = -1e300


class Walk:
    """A move is a variable to flip and a `partner`, or 0. Its value is its score less `price`
    times the cost that it adds; the price follows what shedding a unit of cost has been losing.
    """

    def __init__(self, problem: Problem, seed: int, most_cost: int | None = None) -> None:
        """Costs are cut down to `most_cost`, and then shifted until their sum fits in a word."""
        self.arena = arena = Arena()
        self.variables = count = problem.variables
        self.costs, self.flipped_at = arena.integers(2 * count + 2), arena.integers(count + 1)
        self.group_of, self.member = arena.indices(count + 1), arena.indices(count + 1)
        self.holder = arena.indices(len(problem.constraints) + 1)
        self.costly, self.changed = IndexSet(count + 1), IndexSet(count + 1)
        self.inverse = arena.reals(count + 1)  # of its cost
        self.best, self.fixed = Text(bytes(count)), Ints()
        for literal in problem.fixed:
            self.fixed.push(code(literal))
        literals, costs = problem.objective
        if most_cost is not None:
            costs = [min(cost, most_cost) for cost in costs]
        self.shift = max(0, sum(costs).bit_length() - 60)
        for literal, cost in zip(literals, costs, strict=True):
            self.costs[code(literal)] = cost >> self.shift
            self.inverse[abs(literal)] = 1 / max(1, cost >> self.shift)
        self.limit = (sum(costs) >> self.shift) + 1
        self.first_price = 0.1 * len(costs) / self.limit
        self.random, self.price = seed % 2**31 + 1, self.first_price
        self.flips = 1
        self.cost = self.move = self.partner = self.age = 0
        self.value, self.was_misled = _WORST, False
        self.scores = Scores(problem, self._find_groups(problem.constraints))

    def _find_groups(self, store: Store) -> Text:
        """Disjoint ones, by their row plus 1. Returns which rows they are."""
        is_group = Text(bytes(len(store)))
        for row in range(len(store)):
            start, end = store.starts.at[row], store.starts.at[row + 1]
            count = store.lower.at[row]
            fits = count == store.upper.at[row] and (count == 1 or count == end - start - 1)
            for term in range(start, end if fits else 0):
                fits &= store.coefficients.at[term] == 1
                fits &= not self.group_of[abs(store.literals.at[term])]
            for term in range(start, end if fits else 0):
                literal = code(store.literals.at[term]) ^ (count > 1)
                self.group_of[literal >> 1], self.member[literal >> 1] = row + 1, literal
            is_group.at[row] = fits
        return is_group

    def start(self, model: bytes, keeps_weights: bool) -> int:
        """From this assignment, with each group mended by its cheapest literal."""
        true = self.scores.true
        for row in range(self.scores.height + 1):
            self.holder[row] = 0
        for variable in range(1, self.variables + 1):
            true[variable] = 2 * variable + 1 - model[variable - 1]
            group = self.group_of[variable]
            if group and (
                not self.holder[group] or self._is_better_holder(variable, self.holder[group])
            ):
                self.holder[group] = variable
        self.cost = 0
        for variable in range(1, self.variables + 1):
            if group := self.group_of[variable]:
                true[variable] = self.member[variable] ^ (self.holder[group] != variable)
            self.cost += self.costs[true[variable]]
            self._relist(variable)
        self.price = self.price if keeps_weights else self.first_price
        self.scores.ticks += 10 * self.variables
        return self.scores.rescore(keeps_weights)

    def _is_better_holder(self, variable: int, other: int) -> bool:
        mine, theirs, true = self.member[variable], self.member[other], self.scores.true
        if (true[variable] == mine) != (true[other] == theirs):
            return bool(true[variable] == mine)
        cost = self.costs[mine] - self.costs[mine ^ 1]
        return bool(cost < self.costs[theirs] - self.costs[theirs ^ 1])

    def search(self, ticks: int) -> bool:
        """Whether it met an assignment below `limit` that violates nothing, the `best_model`."""
        scores, found = self.scores, False
        end = scores.ticks + ticks
        while scores.ticks < end:
            scores.ticks += 12
            self.move, self.value = 0, _WORST
            if self.cost >= self.limit:
                self._shed()
            elif scores.violated.size:
                self._mend()
            else:
                self._save()
                found = True
        return found

    def best_model(self) -> bytes:
        for index in range(self.fixed.size):  # no row has them, so the walk may have any value
            self.best.at[(self.fixed.at[index] >> 1) - 1] = 1 - (self.fixed.at[index] & 1)
        return self.best.contents()

    def take_ticks(self) -> int:
        ticks, self.scores.ticks = self.scores.ticks, 0
        return ticks

    def violations(self) -> int:
        return self.scores.violated.size

    def model(self) -> bytes:
        values = Text(bytes(self.variables))
        for variable in range(self.variables):
            values.at[variable] = 1 - (self.scores.true[variable + 1] & 1)
        return values.contents()

    def _save(self) -> None:
        self.limit = self.cost
        while self.changed.size:
            variable = self.changed.members[self.changed.size - 1]
            self.best.at[variable - 1] = 1 - (self.scores.true[variable] & 1)
            self.changed.discard(variable)

    def _shed(self) -> None:
        """Of a sample of the costly literals, gives up the one that loses least for its cost."""
        costly, score, inverse = self.costly, self.scores.score, self.inverse
        move = partner = 0
        best, size, count = _WORST, costly.size, min(costly.size, COSTS_SAMPLED)
        place, budget = self._below(size), 2 * COSTS_SAMPLED
        while count and budget > 0:
            variable, other = costly.members[place], 0
            place, count, budget = place + 1 if place + 1 < size else 0, count - 1, budget - 2
            ratio = score[variable] * inverse[variable]
            if self.group_of[variable]:
                other, budget = self._partner(variable, 4, True), budget - 2
                if other < 0:
                    continue
                ratio = (score[variable] + score[other]) / (
                    -self._rise(variable) - self._rise(other)
                )
            if ratio < best:
                continue
            ratio = _WORST / 2 if self._is_tabu(variable) else ratio
            if ratio > best or (
                ratio == best and self.flipped_at[variable] < self.flipped_at[move]
            ):
                move, partner, best = variable, other, ratio
        self.scores.ticks += COSTS_SAMPLED - budget // 2
        if not move:
            self._mend_or_wander()
            return
        if best > _WORST / 2:
            self.price += 0.05 * (max(-best, 0.0) - self.price)
        self._make(move, partner)

    def _mend_or_wander(self) -> None:
        if self.scores.violated.size:
            self._mend()
        elif self.variables:
            self._weigh(1 + self._below(self.variables), False)
            self._make(self.move, self.partner)

    def _mend(self) -> None:
        scores, gainful = self.scores, self.scores.gainful
        index, place = 0, self._below(gainful.size)
        while index < min(gainful.size, MOVES_SAMPLED):
            place = place if place < gainful.size else 0
            variable = gainful.members[place]
            if scores.score[variable] > 1e-7:
                self._weigh(variable, True)
                index, place = index + 1, place + 1
            else:
                gainful.discard(variable)
                scores.ticks += 3
        if self.value <= 1e-7 or self.was_misled:
            for index in range(scores.violated.size):
                row = scores.violated.members[index]
                scores.add_weight(row, scores.unit[row])
            self._choose_in(scores.violated.members[self._below(scores.violated.size)])
        scores.broken, promised = -1, self.value > 1e-7 and not self.was_misled
        self.was_misled = self._make(self.move, self.partner) <= 1e-7 and promised
        if scores.broken >= 0 and scores.violated.places[scores.broken]:
            self._choose_in(scores.broken)  # a second flip, to keep the equality
            if self.value > 0.0:
                self._make(self.move, self.partner)

    def _choose_in(self, row: int) -> None:
        """The best move that takes the row toward its bounds; now and then, any."""
        scores = self.scores
        start, size = (
            scores.store.starts.at[row],
            scores.store.starts.at[row + 1] - scores.store.starts.at[row],
        )
        wanted, place, tried = scores.sums[row] < scores.lower[row], self._below(size), 0
        self.move, self.value = 0, _WORST
        most = 10 * MOVES_SAMPLED if self._below(WALK_NOISE) else 1
        for _ in range(size):
            literal = scores.literals[start + place]
            place = place + 1 if place + 1 < size else 0
            scores.ticks += 1
            if (scores.true[literal >> 1] != literal) == wanted:
                self._weigh(literal >> 1, False)
                tried += 1
                if tried == most:
                    break

    def _weigh(self, variable: int, is_greedy: bool) -> None:
        """Makes it the move if it is the best so far, or as good and older."""
        other = self._partner(variable, MOVES_SAMPLED, False) if self.group_of[variable] else 0
        rise = self._rise(variable) + self._rise(other)
        value = self.scores.score[variable] + self.scores.score[other] - self.price * rise
        self.scores.ticks += 4
        if self._is_tabu(variable):
            value = _WORST / 2
        if is_greedy and self.cost + rise >= self.limit:
            return
        age = self.flipped_at[variable]
        if value > self.value or (value == self.value and age < self.age):
            self.move, self.partner, self.value, self.age = variable, other, value, age

    def _partner(self, variable: int, tries: int, must_save: bool) -> int:
        """What has to flip with it to keep its group: 0 if it has none, -1 if none saves cost."""
        group = self.group_of[variable]
        if not group:
            return 0
        if self.holder[group] != variable:
            other: int = self.holder[group]
            return -1 if must_save and self._rise(variable) + self._rise(other) >= 0 else other
        store, best, value = self.scores.store, -1, _WORST
        start, size = (
            store.starts.at[group - 1],
            store.starts.at[group] - store.starts.at[group - 1],
        )
        place = self._below(size)
        for _ in range(min(size, 4 * tries)):
            other = abs(store.literals.at[start + place])
            place = place + 1 if place + 1 < size else 0
            if other == variable or (must_save and self._rise(variable) + self._rise(other) >= 0):
                continue
            worth = self.scores.score[other] - self.price * self._rise(other)
            worth = _WORST / 2 if self._is_tabu(other) else worth
            if worth > value:
                best, value = other, worth
        self.scores.ticks += 3 * min(size, 4 * tries)
        return best

    def _make(self, variable: int, partner: int) -> float:
        """Returns its true value: the two scores were not independent if they share a row."""
        value = self.scores.score[partner] - self.price * (
            self._rise(variable) + self._rise(partner)
        )
        if partner:
            group = self.group_of[variable]
            self.holder[group] = partner if self.holder[group] == variable else variable
            self._flip(partner)
        value += self.scores.score[variable]
        if variable:
            self._flip(variable)
        return value

    def _flip(self, variable: int) -> None:
        self.cost += self._rise(variable)
        self.scores.flip(variable)
        self.flips += 1
        self.flipped_at[variable] = self.flips
        self._relist(variable)

    def _relist(self, variable: int) -> None:
        self.changed.add(variable)
        if self.costs[self.scores.true[variable]]:
            self.costly.add(variable)
        else:
            self.costly.discard(variable)

    def _is_tabu(self, variable: int) -> bool:
        """Only the last flip is: a longer tenure made every family worse."""
        return bool(self.flipped_at[variable] == self.flips)

    def _rise(self, variable: int) -> int:
        """In the cost, if it flips. Variable 0 has none."""
        literal = self.scores.true[variable]
        rise: int = self.costs[literal ^ 1] - self.costs[literal]
        return rise

    def _below(self, bound: int) -> int:
        """A random number, by a linear congruence."""
        self.random = (self.random * 1103515245 + 12345) & 0x7FFFFFFF
        return self.random * bound >> 31
