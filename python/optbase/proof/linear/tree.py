"""The proof of a tree: each closed node is a clause against its decisions."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from optbase.proof.linear.trail import Trail
    from optbase.searches.branch_and_cut.tree import Node


class TreeProof:
    """It keeps only the steps that an open node may need.

    Those are the clause of a node's one closed child, and the clauses of the literals that trials
    have proved at a node. `is_done` once the root is closed.
    """

    def __init__(self, trail: Trail, is_fixed: Callable[[int], bool]) -> None:
        self.trail, self.proof, self.is_fixed = trail, trail.proof, is_fixed
        self.is_done = False
        self._halves: dict[Node, int] = {}
        self._trials: dict[Node, list[int]] = {}

    def visit(self, missing: list[Node]) -> None:
        """What follows is about the first of these. The last one's parent has been visited."""
        trail, nodes = self.trail, [node for node in reversed(missing) if node.parent]
        kept = max(0, missing[-1].depth - 1)
        trail.clause[kept:] = trail.sides.form.decode([node.literals[0] ^ 1 for node in nodes])
        if self.proof.is_old:
            trail.guards, node = [], missing[0]
            while node.parent:
                literal, node = trail.clause[node.depth - 1], node.parent
                if node not in self._halves and not self.is_fixed(-literal):
                    trail.guards.append(literal)

    def leave(self) -> None:
        """What follows is about the whole problem."""
        self.trail.clause, self.trail.guards = [], []

    def recall(self, node: Node) -> None:
        """Its literals are about to enter the domain."""
        for step in self._trials.get(node, ()):
            self.trail.cite(step, self.trail.domain.size)

    def keep(self, node: Node, step: int) -> None:
        """That of a literal which is about to join the node's."""
        self._trials.setdefault(node, []).append(step)
        self.trail.cite(step, self.trail.domain.size)

    def close(self, node: Node) -> None:
        """The visited node's domain has been refuted. So is each ancestor with no other child."""
        step, clause = self.trail.refute(), self.trail.clause
        dead: list[int] = []
        while True:
            dead += self._trials.pop(node, ())
            if not node.parent or node.parent not in self._halves:
                break
            node, clause = node.parent, clause[:-1]
            halves = [self._halves.pop(node), step]
            step = self.proof.clause(clause, halves)
            dead += halves
        if node.parent:
            self._halves[node.parent] = step
        else:
            self.is_done = True
        if self.trail.may_delete():
            self.proof.delete(dead)

    def abandon(self) -> None:
        steps = [step for steps in self._trials.values() for step in steps]
        self.proof.retire([*steps, *self._halves.values()])
