"""hashB&B: branch and bound with one base for each product (the paper's section 7).

The paper proves this exact for `sum_digits` and expects it to fail for its other costs. It is
exact for every `Price` (docs/search.md). This is the plain form; kernel.py is the tuned one.
"""

from optbase.base.bb import PriorityQueue, branch_and_bound
from optbase.base.tree import Node, Tree


class HashedPriorityQueue(PriorityQueue):
    """A priority queue that keeps, of the bases with one product, only the cheapest."""

    def __init__(self) -> None:
        super().__init__()
        self._cheapest: dict[int, Node] = {}

    def push(self, node: Node) -> None:
        rival = self._cheapest.get(node.product)
        if rival is None or node.estimate < rival.estimate:
            self._cheapest[node.product] = node
            super().push(node)

    def pop_min(self) -> Node | None:
        while node := super().pop_min():
            if self._cheapest[node.product] is node:
                return node
        return None


def search(tree: Tree) -> None:
    """Leave the best base in `tree.best`."""
    branch_and_bound(tree, HashedPriorityQueue())
