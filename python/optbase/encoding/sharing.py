# cython: language_level=3, annotation_typing=False, infer_types=True, cdivision=True
# cython: auto_pickle=False, binding=False
"""Literals that several sorters have in common are sorted once.

Each block is a set of literals to be counted. The largest block finds the block with which it has
the most literals in common, and those move into a new block that both then read. Karpiński and
Piotrów reuse sorters to the same end.
"""

from heapq import heappop, heappush

from optbase.encoding.gates import Ints
from optbase.problem import poll
from optbase.problem.pacing import paced

_FEWEST = 2


class Block:
    """A count of `members` and of the blocks in `parts`.

    Its readers need its wires up to `most`, and for its highest `slack` values.
    """

    __slots__ = ("members", "most", "parts", "slack")

    def __init__(self, members: "list[int]", most: int, slack: int) -> None:
        self.members = set(members)
        self.parts: list[int] = []
        self.most = most
        self.slack = slack


def share(blocks: "list[Block]", sizes: "list[int]") -> None:
    """Append shared blocks to `blocks`, each after all that read it.

    Member m stands for `sizes[m]` literals that always go together.
    """
    holders: list[list[int]] = [[] for _ in paced(sizes)]
    queue: list[tuple[int, int]] = []
    literals = []
    for index, block in enumerate(blocks):
        poll()
        for member in block.members:
            holders[member].append(index)
        literals.append(sum([sizes[member] for member in block.members]))
        heappush(queue, (-literals[index], index))
    common, met = Ints(), Ints()
    while queue:
        size, index = heappop(queue)
        if -size != literals[index]:
            continue
        poll()
        common.reserve(len(blocks))
        partner, size = _closest(index, blocks[index].members, holders, sizes, common, met)
        if size < _FEWEST:
            continue
        members = blocks[index].members & blocks[partner].members
        shared = Block(list(members), 0, 0)
        for reader in (index, partner):
            blocks[reader].members -= members
            blocks[reader].parts.append(len(blocks))
            shared.most = max(shared.most, blocks[reader].most)
            shared.slack = max(shared.slack, blocks[reader].slack)
            literals[reader] -= size
            if literals[reader] >= _FEWEST:
                heappush(queue, (-literals[reader], reader))
        for member in members:
            held = holders[member]
            held.remove(partner)
            held[held.index(index)] = len(blocks)
        heappush(queue, (-size, len(blocks)))
        literals.append(size)
        blocks.append(shared)


def _closest(
    index: int,
    members: "set[int]",
    holders: "list[list[int]]",
    sizes: "list[int]",
    common: Ints,
    met: Ints,
) -> "tuple[int, int]":
    """The first block with the most literals in common with block `index`, and their number.

    `common` and `met` are room to count in. They come and go all zero and empty.
    """
    for member in members:
        size, held = sizes[member], holders[member]
        for other in held:
            if not common.at[other]:
                met.push(other)
            common.at[other] += size
    partner = most = 0
    while met.size:
        other = met.pop()
        size, common.at[other] = common.at[other], 0
        if other != index and (size > most or (size == most and other < partner)):
            partner, most = other, size
    return partner, most
