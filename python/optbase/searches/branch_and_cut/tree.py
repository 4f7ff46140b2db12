"""Branch and bound: best bound first, with plunges that keep the basis warm."""

from __future__ import annotations

from heapq import heappop, heappush

from optbase.tuning import DIVE_SHARE, MOST_OPEN_NODES, MOST_SAVED_ROWS, NODE_PIVOTS, PLUNGE_GAP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.program import LinearProgram
    from optbase.proof.linear.tree import TreeProof
    from optbase.searches.branch_and_cut.branching import Brancher
    from optbase.searches.branch_and_cut.diving import Diver
    from optbase.searches.search import Steps


class Node:
    """The assignments that make `literals` true, and those of all ancestors.

    The first literal is the decision, whose value was `distance` short of 1; the others have been
    proved from it. `bound` is a proved least cost, and `cost` the relaxation's.
    """

    __slots__ = ("basis", "bound", "cost", "depth", "distance", "literals", "parent")

    def __init__(
        self, parent: Node | None, literals: list[int], distance: float, bound: int, cost: float
    ) -> None:
        self.parent, self.literals, self.distance = parent, literals, distance
        self.bound, self.cost = bound, cost
        self.basis: bytes | None = None  # optimal here, kept for the children
        self.depth: int = parent.depth + 1 if parent else 0


class Tree:
    """Each improving solution lies in an open node. `closed` is the share of it that is done.

    A proof has no record of the nodes' bounds. So where one passes the allowance, the relaxation
    that gave it is solved again. `retried` says of each such node whether that closed it.
    """

    def __init__(self, lp: LinearProgram, brancher: Brancher, diver: Diver) -> None:
        self.lp, self.brancher, self.diver = lp, brancher, diver
        self.open = [(lp.bound, 0.0, 0, Node(None, [], 0.0, lp.bound, lp.cost()))]
        self.path: list[tuple[Node, int]] = []  # nodes in the domain, each with the size before it
        self.nodes = self.pushed = 0
        self.closed = 0.0
        self.retried: dict[Node, bool] = {}
        self.proof: TreeProof | None = None
        if lp.trail:
            from optbase.proof.linear import tree

            self.proof = tree.TreeProof(lp.trail, lp.shared.is_fixed)

    def is_open(self) -> bool:
        return not self.proof.is_done if self.proof else self.bound() <= self.lp.allowance

    def bound(self) -> int:
        """A proved least cost, between plunges."""
        return self.open[0][0] if self.open else self.lp.allowance + 1

    def leave(self, depth: int) -> None:
        """Take back the nodes of this depth and below."""
        if depth < len(self.path):
            self.lp.undo(self.path[depth][1])
            del self.path[depth:]

    def enter(self, node: Node) -> bool:
        """Make the domain that of `node`. False if propagation refutes it."""
        domain, path = self.lp.domain, self.path
        missing = []
        ancestor: Node | None = node
        while ancestor and (ancestor.depth >= len(path) or path[ancestor.depth][0] is not ancestor):
            missing.append(ancestor)
            ancestor = ancestor.parent
        self.leave(missing[-1].depth)
        self.lp.meter.ticks += 300 * len(missing)
        if self.proof:
            self.proof.visit(missing)
        for step in reversed(missing):
            path.append((step, domain.size))
            if self.proof:
                self.proof.recall(step)
            if not all(map(domain.assume, step.literals)):
                if self.proof:
                    self.proof.close(node)
                self.leave(step.depth)
                return False
        return True

    def prune(self, node: Node) -> Steps[bool]:
        """Under a proof, close the ancestor that gave a node its bound. False if that fails."""
        lp, top, ancestor = self.lp, node, node
        while ancestor.parent and ancestor.bound > lp.allowance:
            if self.retried.get(ancestor.parent):
                return True
            if top is ancestor and ancestor.parent not in self.retried:
                top = ancestor.parent
            ancestor = ancestor.parent
        if top is node:
            return False
        self.leave(top.depth)
        self.retried[top] = True
        if self.enter(top):
            if top.basis:
                lp.resume(top.basis)
            self.retried[top] = not (yield from lp.solve(NODE_PIVOTS))
            if self.proof and self.retried[top]:
                self.proof.close(top)
        return self.retried[top]

    def plunge(self) -> Steps[None]:
        """Search depth first from the best open node, for as long as the bounds stay good."""
        lp = self.lp
        stack = [heappop(self.open)[3]]
        least, cutoff = stack[0].cost, lp.shared.cutoff
        children: list[Node] = []
        for _ in range(1000):
            node, jumped, children = stack.pop(), not children, []
            is_open = node.bound <= lp.allowance
            if self.proof and not is_open:
                is_open, jumped = not (yield from self.prune(node)), True
            if is_open and self.enter(node):
                if jumped and node.parent and node.parent.basis:
                    lp.resume(node.parent.basis)
                children = yield from self.expand(node)
            stack += children
            if not children:
                self.closed += 0.5**node.depth
            lp.shared.tally.decisions += bool(children)
            lp.shared.tally.conflicts += not children
            if not stack or lp.shared.cutoff < cutoff:
                break
            poor = stack[-1].cost - least > PLUNGE_GAP * (lp.allowance - least)
            if poor and len(self.open) < MOST_OPEN_NODES:
                break
        for node in stack:
            self.pushed += 1
            heappush(self.open, (node.bound, node.cost, -self.pushed, node))
        yield lp.spent()

    def expand(self, node: Node) -> Steps[list[Node]]:
        """Solve a node. Returns its children, the more promising last."""
        lp, brancher = self.lp, self.brancher
        self.nodes += 1
        lp.meter.ticks += 3000
        alive = yield from lp.solve(NODE_PIVOTS)
        if node.literals:
            cost = lp.cost() if alive else max(lp.cost(), node.cost)
            brancher.observe(node.literals[0], node.distance, cost - node.cost)
        if alive and node.depth % 4 == 1 and self.diver.work < DIVE_SHARE * lp.work:
            yield from self.diver.dive()
            alive = yield from lp.solve(NODE_PIVOTS)
        while alive:
            bound, cost = max(node.bound, lp.bound), lp.cost()
            choice = yield from brancher.choose()
            if isinstance(choice, tuple):
                column, value = choice
                if len(self.open) * lp.basis.height < MOST_SAVED_ROWS:
                    node.basis = lp.basis.snapshot()
                down = Node(node, [2 * column], value, bound, cost)
                up = Node(node, [2 * column + 1], 1.0 - value, bound, cost)
                on = value if lp.form.columns[column] > 0 else 1.0 - value
                return [down, up] if (on > 0.3) == (lp.form.columns[column] > 0) else [up, down]
            node.literals.append(choice)
            if self.proof:
                self.proof.keep(node, self.proof.trail.last)
            alive = lp.domain.assume(choice) and (yield from lp.solve(NODE_PIVOTS))
        if self.proof:
            self.proof.close(node)
        return []
