# cython: language_level=3, annotation_typing=False, auto_pickle=False, binding=False
"""The reduced ordered decision diagram of a linear constraint.

A node stands for an interval of the room that is left, so that each is found once: Abío,
Nieuwenhuis, Oliveras, Rodríguez-Carbonell and Mayer-Eichberger's construction. A level is one
literal, or a group of which at most one is true, as in Bofill, Coll, Suy and Villaret's MDDs.
"""

from bisect import bisect_right

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.encoding.gates import ALWAYS, NEVER, Gates, Ints
from optbase.problem import poll
from optbase.problem.pacing import paced

if not cython.compiled:
    from optbase.encoding.signals import check_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.threshold import Terms

    Entry = tuple[int, int, int]
    """(lowest room, highest room, node)"""

_CHUNK = 256


class Intervals:
    """Disjoint intervals in order, kept in chunks so that adding one moves few."""

    def __init__(self, entry: "Entry") -> None:
        self._firsts = [entry[0]]
        self._lows = [[entry[0]]]
        self._entries = [[entry]]

    def find(self, room: int) -> "Entry | None":
        """`room` must not be below the first interval."""
        chunk = bisect_right(self._firsts, room) - 1
        index = bisect_right(self._lows[chunk], room) - 1
        entry = self._entries[chunk][index]
        return entry if room <= entry[1] else None

    def add(self, entry: "Entry") -> int:
        chunk = bisect_right(self._firsts, entry[0]) - 1
        lows, entries = self._lows[chunk], self._entries[chunk]
        index = bisect_right(lows, entry[0])
        lows.insert(index, entry[0])
        entries.insert(index, entry)
        if len(lows) > 2 * _CHUNK:
            self._firsts.insert(chunk + 1, lows[_CHUNK])
            self._lows.insert(chunk + 1, lows[_CHUNK:])
            self._entries.insert(chunk + 1, entries[_CHUNK:])
            del lows[_CHUNK:], entries[_CHUNK:]
        return 0


class Diagram:
    """Tells whether the sum of `groups` is above `upper` or, if that is given, below `lower`.

    The heaviest group is decided first. With `lower`, each group must be one term. The diagram is
    `complete` unless it has over `limit` nodes, or takes a few times that many steps.
    """

    def __init__(self, groups: "list[Terms]", lower: "int | None", upper: int, limit: int) -> None:
        self._levels = groups[::-1]
        self._two_sided = lower is not None
        self._table = Ints()  # For each node after NEVER and ALWAYS: its level, then its children.
        self._unique: dict[tuple[int, ...], int] = {}
        self.nodes = self.clauses = self._root = 0
        self.complete = self._explore(upper, upper - (lower or 0), limit)
        self._unique.clear()

    def _explore(self, upper: int, width: int, limit: int) -> bool:
        """Depth first. With some room left, the rest must add up to at most that, and to at most
        `width` less. No room is ever above `upper`."""
        weights = [[0] + [term[0] for term in group] for group in paced(self._levels)]
        depth = len(weights)
        rests = [0] * (depth + 1)
        for level in range(depth - 1, -1, -1):
            rests[level] = rests[level + 1] + weights[level][-1]
        far = rests[0] + upper + 1
        known: list[Intervals] = []
        rooms, lows, highs = [0] * depth, [0] * depth, [0] * depth
        children: list[list[int]] = [[]] * depth
        level, room, states = 0, upper, 0
        while True:
            if level == len(known):
                rest, memo = rests[level], Intervals((-far, -1, ALWAYS))
                if rest <= width:
                    memo.add((rest, width, NEVER))
                memo.add((rest + width + 1, 2 * far, ALWAYS))
                known.append(memo)
            memo = known[level]
            found = memo.find(room)
            if found is None:
                states += 1
                poll() if states & 0xFFF == 0 else check_signals()
                if self.nodes > limit or states > 3 * limit + depth:
                    return False
                rooms[level], lows[level], highs[level], children[level] = room, -far, far, []
                level += 1
                continue
            while level:
                level -= 1
                seen, ours = children[level], weights[level]
                weight = ours[len(seen)]
                lows[level] = max(lows[level], found[0] + weight)
                highs[level] = min(highs[level], found[1] + weight)
                seen.append(found[2])
                if len(seen) < len(ours):
                    room = rooms[level] - ours[len(seen)]
                    level += 1
                    break
                found, memo = (lows[level], highs[level], self._node(level, seen)), known[level]
                memo.add(found)
            else:
                self._root = found[2]
                return self.nodes <= limit

    def _node(self, level: int, children: "list[int]") -> int:
        """The first child is for no true literal."""
        first, others = children[0], 0
        for child in children:
            others += child != first
        if not others:
            return first
        if self._two_sided:  # Rooms that are not neighbours can then have one node.
            node = self._unique.setdefault((level, *children), self.nodes + 2)
            if node < self.nodes + 2:
                return node
            self.clauses += min(children) > ALWAYS
        self._table.push(level)
        for child in children:
            self._table.push(child)
        self.clauses += others + (first != NEVER)
        self.nodes += 1
        return self.nodes + 1

    def build(self, gates: Gates) -> int:
        """The wire of the root."""
        wires, table, at = Ints(), self._table, 0
        wires.push(NEVER)
        wires.push(ALWAYS)
        while at < table.size:
            group = self._levels[table.at[at]]
            wire = none = wires.at[table.at[at + 1]]
            for index in range(len(group)):
                literal, child = group[index][1], wires.at[table.at[at + 2 + index]]
                if self._two_sided:
                    wire = _choice(gates, literal, child, none)
                elif child != none:  # A true literal only takes room, so `none` implies `child`.
                    wire = gates.either(wire, gates.both(gates.input(literal), child))
            wires.push(wire)
            at += 2 + len(group)
        root: int = wires.at[self._root]
        return root


def _choice(gates: Gates, literal: int, then: int, otherwise: int) -> int:
    """If-then-else. It is true as soon as both branches are, before `literal` is set."""
    if then == ALWAYS:
        return gates.either(gates.input(literal), otherwise)
    if otherwise == ALWAYS:
        return gates.either(gates.input(-literal), then)
    taken = gates.both(gates.input(literal), then)
    taken = gates.either(taken, gates.both(gates.input(-literal), otherwise))
    return gates.either(taken, gates.both(then, otherwise))
