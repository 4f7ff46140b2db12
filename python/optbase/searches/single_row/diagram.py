"""Shows that two or three inequalities have no common solution, by a decision diagram.

It is the tables' argument in the form that a proof needs. A state is what the items from its level
on must still add to each inequality. Once it has failed, its needs are lowered as far as the reason
allows, and it stands for every state that needs as much or more.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import accumulate
from operator import add, mul, sub

from optbase.tuning import TERMS_PER_PROVED_STATE, WORK_PER_STATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.portfolio.shared import Inequality
    from optbase.searches.search import Steps

    Vector = tuple[int, ...]  # a number for each inequality

SURROGATE = -1


class State:
    """`branches` has the next level and why it fails, without this level's item and with it.

    That is a state, or the number of an inequality that is out of reach, or SURROGATE. `clause`
    rules out the decisions that first led here, and `uses` counts the branches that do.
    """

    __slots__ = ("branches", "clause", "level", "needs", "uses")

    def __init__(self, level: int, needs: Vector, clause: tuple[int, ...]) -> None:
        self.level, self.needs, self.clause, self.uses = level, needs, clause, 1
        self.branches: list[tuple[int, State | int]] = []


def _multipliers(columns: list[Vector], needs: Vector) -> Vector:
    """Those of the linear relaxation of the last inequality and one other that works against it."""
    none = [0] * (len(needs) - 1)
    for row, need in enumerate(needs[:-1]):
        offers = []
        for column in columns:
            gain, price = column[row], -column[-1]
            need -= gain * (price < 0 or (price == 0 and gain > 0))
            if gain * price > 0:
                offers.append((abs(gain), abs(price)))
        shift = 2 * max(offers, default=(0, 0))[0].bit_length()
        for gain, price in sorted(offers, key=lambda offer: (offer[1] << shift) // offer[0]):
            if 0 < need <= gain:
                return (*none[:row], price, *none[row + 1 :], gain)
            need -= gain
    return (*none, 1)


class Diagram:
    """Item i is the literal `items[i]`, which adds `columns[i]` to the inequalities.

    Their sum by `multipliers` is the surrogate. Each item takes its `losses[i]` from that, and they
    come in falling order, so a state passes over those that it cannot afford. A variable that is
    best one way in all the inequalities is no item.
    """

    def __init__(self, rows: list[Inequality]) -> None:
        signed: dict[int, list[int]] = {}
        needs = [degree for _, _, degree in rows]
        for row, (literals, weights, _) in enumerate(rows):
            for literal, weight in zip(literals, weights, strict=True):
                column = signed.setdefault(abs(literal), [0] * len(rows))
                column[row] = weight if literal > 0 else -weight
                needs[row] -= weight * (literal < 0)
        self.multipliers = _multipliers(list(map(tuple, signed.values())), tuple(needs))
        found = []
        for item, column in signed.items():
            loss = -sum(map(mul, self.multipliers, column))
            if loss < 0 or min(column) >= 0:
                needs = list(map(sub, needs, column))
                item, column, loss = -item, [-each for each in column], -loss
            if max(column) > 0:
                found.append((loss, abs(column[0]), item, tuple(column)))
        found.sort(reverse=True)
        self.losses, self._gains = [each[0] for each in found], [-each[0] for each in found]
        self.items, self.columns = [each[2] for each in found], [each[3] for each in found]
        self.most, self.least = self._ends(max, len(rows)), self._ends(min, len(rows))
        size = sum(map(abs, [*needs, *self.most[0], *self.least[0]]))
        self._nothing = (-4 * size - 1,) * len(rows)  # less than any state needs
        self.root = State(0, tuple(needs), ())
        self.states: list[State] = []  # each after those that its branches lead to
        self._failed: dict[tuple[int, ...], tuple[list[int], list[State]]] = {}

    def _ends(self, extreme: Callable[[int, int], int], rows: int) -> list[Vector]:
        """For each level, the extreme sums of the items from there on."""
        parts = [[extreme(0, each[row]) for each in self.columns[::-1]] for row in range(rows)]
        return list(zip(*[accumulate(each, initial=0) for each in parts], strict=True))[::-1]

    def room(self, needs: Vector) -> int:
        """The losses that a state can afford."""
        room: int = -sum(map(mul, self.multipliers, needs))
        return room

    def refute(self, budget: int) -> Steps[bool]:
        """Depth first. False if there is a solution, or if the proof would pass so many terms."""
        items, stack, size = self.items, [self.root], len(self.items)
        while stack and items:
            state = stack[-1]
            if len(state.branches) == 2:
                self._fail(stack.pop())
                budget -= TERMS_PER_PROVED_STATE + len(state.clause) + size - state.level
                if budget < 0:
                    return False
                yield WORK_PER_STATE
                continue
            needs, other = state.needs, items[state.level]
            if state.branches:
                needs, other = tuple(map(sub, needs, self.columns[state.level])), -other
            room = self.room(needs)
            level = bisect_left(self._gains, -room, state.level + 1)
            cause = self._cause(level, needs) if room >= 0 else SURROGATE
            if cause is None:
                if level == size:
                    return False
                cause = State(level, needs, (*state.clause, other))
                stack.append(cause)
            state.branches.append((level, cause))
        return bool(items) or max(self.root.needs) > 0

    def _cause(self, level: int, needs: Vector) -> State | int | None:
        """Why these needs fail, if that is known."""
        most = self.most[level]
        for row, need in enumerate(needs):
            if need > most[row]:
                return row
        for key in ((level,), (level, needs[2])) if len(needs) > 2 else ((level,),):
            if key in self._failed:
                firsts, states = self._failed[key]
                place = bisect_right(firsts, needs[0])
                if place and (state := states[place - 1]).needs[1] <= needs[1]:
                    state.uses += 1
                    return state
        return None

    def _fail(self, state: State) -> None:
        """Files it among the undominated states of its level, in order of the first need."""
        key, needs = (state.level, *state.needs[2:]), self._lowered(state)
        if len(needs) > 2 and needs[2] <= self.least[state.level][2]:
            key = key[:1]
        state.needs = needs
        self.states.append(state)
        firsts, states = self._failed.setdefault(key, ([], []))
        start = end = bisect_left(firsts, needs[0])
        while end < len(states) and states[end].needs[1] >= needs[1]:
            end += 1
        firsts[start:end], states[start:end] = [needs[0]], [state]

    def _lowered(self, state: State) -> Vector:
        """Needs for which both branches still fail, with the same items out of the question."""
        needs, rooms = self._nothing, []
        for taken, (level, cause) in enumerate(state.branches):
            if cause == SURROGATE:
                rooms.append(taken * self.losses[state.level] - 1)
                continue
            if level > state.level + 1:
                rooms.append(taken * self.losses[state.level] + self.losses[level - 1] - 1)
            if isinstance(cause, State):
                least = cause.needs
            else:
                nothing = self._nothing
                least = (*nothing[:cause], self.most[level][cause] + 1, *nothing[cause + 1 :])
            if taken:
                least = tuple(map(add, least, self.columns[state.level]))
            needs = tuple(map(max, needs, least))
        if not rooms:
            return needs
        excess, raised = self.room(needs) - min(rooms), list(needs)
        for row in range(len(needs) - 1, -1, -1):
            if excess > 0 and (multiplier := self.multipliers[row]):
                raised[row] = min(state.needs[row], needs[row] - (-excess // multiplier))
                excess -= multiplier * (raised[row] - needs[row])
        return tuple(raised)
