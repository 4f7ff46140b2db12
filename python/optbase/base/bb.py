"""B&B: best-first branch and bound (the paper's section 6)."""

from heapq import heappop, heappush

from optbase.base.tree import Node, Tree


class PriorityQueue:
    """Bases by their estimate. Among equals the larger product, nearer to an answer, is first."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, tuple[int, ...], Node]] = []

    def push(self, node: Node) -> None:
        heappush(self._heap, (node.estimate, -node.product, node.base, node))

    def pop_min(self) -> Node | None:
        return heappop(self._heap)[-1] if self._heap else None


def branch_and_bound(tree: Tree, queue: PriorityQueue) -> None:
    """Leave the best base in `tree.best`."""
    queue.push(tree.root)
    while (node := queue.pop_min()) and node.estimate < tree.best.cost and not tree.exhausted:
        for radix in tree.extenders(node):
            child = tree.extend(node, radix)
            if child.estimate < tree.best.cost:
                queue.push(child)
                tree.offer(child)


def search(tree: Tree) -> None:
    """Leave the best base in `tree.best`."""
    branch_and_bound(tree, PriorityQueue())
