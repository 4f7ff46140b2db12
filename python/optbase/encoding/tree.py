# cython: language_level=3, annotation_typing=False, auto_pickle=False, binding=False
"""The tree of a generalised totalizer (Joshi, Martins and Manquinho).

A node has a wire for each value that its sum can reach. From the root down, only the values that
the parent tells apart are kept, as in Bofill, Coll, Suy and Villaret's reduced totalizer.
"""

from bisect import bisect_left, bisect_right
from heapq import heapify, heappop, heappush

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.encoding.gates import ALWAYS, NEVER, Gates, Ints
from optbase.problem import poll
from optbase.problem.pacing import paced

if not cython.compiled:
    from optbase.encoding.signals import check_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.encoding.threshold import Terms


class Tree:
    """Tells whether the sum of `groups` reaches `bound`; if `adjustable`, any value up to it.

    `outputs` are the values that the root tells. The tree is `complete` unless it takes over
    `limit` steps, of which a clause needs one or more.
    """

    def __init__(self, groups: "list[Terms]", bound: int, adjustable: bool, limit: int) -> None:
        self._leaves, self._bound, self._steps = groups, bound, limit
        self._totals = [group[-1][0] for group in groups]
        self._slack = None if adjustable else sum(self._totals) - bound
        self._values = [sorted({0, *[term[0] for term in group]}) for group in paced(groups)]
        self._children = [(0, 0)] * len(groups)
        self.clauses = sum([len(group) for group in groups if len(group) > 1])
        self._grow(adjustable)
        nodes = len(self._values)
        self.outputs = self._values[-1][1:] if adjustable else [bound]
        self._wanted: list[list[int]] = [[]] * (nodes - 1) + [self.outputs]
        self._terms = [Ints()] * nodes
        self._chained: set[int] = set()
        for node in range(nodes - 1, len(groups) - 1, -1):
            if self._steps >= 0:
                self._split(node)
        self.complete = self._steps >= 0

    def _grow(self, adjustable: bool) -> None:
        """Equal leaves make a balanced tree. Of those trees, the two with fewest values join."""
        classes: dict[tuple[int, ...], list[int]] = {}
        for leaf, values in enumerate(paced(self._values)):
            classes.setdefault(tuple(values), []).append(leaf)
        last = -1 if adjustable else 2 * len(self._leaves) - 2
        queue = []
        for nodes in classes.values():
            for at in range(0, 2 * len(nodes) - 2, 2):
                nodes.append(self._join(nodes[at], nodes[at + 1], len(self._values) != last))
            queue.append((len(self._values[nodes[-1]]), nodes[-1]))
        heapify(queue)
        while len(queue) > 1:
            node = self._join(heappop(queue)[1], heappop(queue)[1], len(self._values) != last)
            heappush(queue, (len(self._values[node]), node))

    def _join(self, left: int, right: int, enumerated: bool) -> int:
        """A new node. Sums too low ever to reach the bound count as 0."""
        ours, theirs, bound = self._values[left], self._values[right], self._bound
        total = self._totals[left] + self._totals[right]
        if len(self._values) & 0x3F == 0:
            poll()
        sums = {0}
        self._steps -= len(ours) * len(theirs) if enumerated else 0
        if enumerated and self._steps >= 0:
            least = 0 if self._slack is None else total - self._slack
            for a in ours:
                poll() if len(theirs) >> 6 else check_signals()
                for b in theirs[bisect_left(theirs, least - a) :]:
                    sums.add(min(a + b, bound))
                self._steps -= len(sums) >> 14  # So that no node outgrows the memory.
                if self._steps < 0:
                    break
        self._values.append(sorted(sums))
        self._totals.append(total)
        self._children.append((left, right))
        return len(self._values) - 1

    def _split(self, node: int) -> int:
        """Find the least pairs of the children's values for each value that is wanted of `node`."""
        poll() if node & 0x3F == 0 else check_signals()
        left, right = self._children[node]
        ours, theirs, wanted = self._values[left], self._values[right], self._wanted[node]
        terms = self._terms[node] = Ints()
        used, their_used = {0}, {0}
        start = 0
        for i in range(len(ours)):
            a, k = ours[i], start
            while k < len(wanted):
                self._steps -= 1
                j = bisect_left(theirs, wanted[k] - a)
                if j == len(theirs):
                    break
                reach = bisect_right(wanted, a + theirs[j]) - 1
                if not i or ours[i - 1] + theirs[j] < wanted[reach]:
                    terms.push(reach)
                    terms.push(i)
                    terms.push(j)
                    used.add(i)
                    their_used.add(j)
                    if reach > k:  # The wires that it passes follow from the one above.
                        self._chained.add(node)
                k = reach + 1
            start = bisect_right(wanted, a)
            if self._steps < 0:
                return 0
        self._wanted[left] = [ours[i] for i in sorted(used)[1:]]
        self._wanted[right] = [theirs[j] for j in sorted(their_used)[1:]]
        self.clauses += terms.size // 3 + (len(wanted) - 1 if node in self._chained else 0)
        return 0

    def build(self, gates: Gates) -> "list[int]":
        """The wire of each of `outputs`."""
        built: list[dict[int, int]] = []  # For each node, the wire of each value.
        for node in range(len(self._values)):
            if node & 0xFFF == 0xFFF:
                poll()
            wanted = self._wanted[node]
            found = [NEVER] * len(wanted)
            if node < len(self._leaves):
                for weight, literal in self._leaves[node]:
                    k = bisect_right(wanted, weight) - 1
                    if k >= 0:
                        found[k] = gates.either(found[k], gates.input(literal))
            else:
                left, right = self._children[node]
                ours, theirs, terms = built[left], built[right], self._terms[node]
                for at in range(0, terms.size, 3):
                    a, b = (
                        self._values[left][terms.at[at + 1]],
                        self._values[right][terms.at[at + 2]],
                    )
                    k, wire = terms.at[at], gates.both(ours[a], theirs[b])
                    found[k] = gates.either(found[k], wire)
                ours.clear()
                theirs.clear()
            if node < len(self._leaves) or node in self._chained:
                for k in range(len(wanted) - 2, -1, -1):
                    found[k] = gates.either(found[k], found[k + 1])
            built.append({0: ALWAYS, **dict(zip(wanted, found, strict=True))})
        return found
