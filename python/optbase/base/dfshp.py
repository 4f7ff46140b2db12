"""dfsHP: depth-first search with heuristic pruning (the paper's section 5)."""

from optbase.base.tree import Tree


def search(tree: Tree) -> None:
    """Leave the best base in `tree.best`."""
    path = [(tree.root, tree.extenders(tree.root))]
    while path:
        node, radices = path[-1]
        radix = next(radices, None)
        if radix is None:
            path.pop()
            continue
        child = tree.extend(node, radix)
        if child.estimate < tree.best.cost:
            tree.offer(child)
            path.append((child, tree.extenders(child)))
