"""The proof of a tree: each closed node is a clause against its decisions."""

from __future__ import annotations

from optbase.proof.linear import retire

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

    def visit(self, node: Node) -> None:
        """What follows is about this node."""
        trail, path = self.trail, []
        while node.parent:
            path.append(node)
            node = node.parent
        trail.clause = trail.sides.form.decode([each.literals[0] ^ 1 for each in path])
        if self.proof.is_old:
            pairs = zip(trail.clause, path, strict=True)
            choices = [literal for literal, each in pairs if each.parent not in self._halves]
            trail.guards = [literal for literal in choices if not self.is_fixed(-literal)]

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
            node, clause = node.parent, clause[1:]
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
        retire(self.proof, [*steps, *self._halves.values()])
