"""Literals that several sorters have in common are sorted once.

Each block is a set of literals to be counted. The largest block finds the block with which it has
the most literals in common, and those move into a new block that both then read. Karpiński and
Piotrów reuse sorters to the same end.
"""

from heapq import heappop, heappush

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
    holders: list[list[int]] = [[] for _ in sizes]
    queue: list[tuple[int, int]] = []
    literals = []
    for index, block in enumerate(blocks):
        for member in block.members:
            holders[member].append(index)
        literals.append(sum([sizes[member] for member in block.members]))
        heappush(queue, (-literals[index], index))
    while queue:
        size, index = heappop(queue)
        if -size != literals[index]:
            continue
        common: dict[int, int] = {}
        for member in blocks[index].members:
            size = sizes[member]
            for other in holders[member]:
                common[other] = common.get(other, 0) + size
        common[index] = 0
        size = max(common.values())
        if size < _FEWEST:
            continue
        partner = min([other for other in common if common[other] == size])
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
