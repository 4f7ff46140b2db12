"""The proof of a decision diagram in which every state fails, after Demirović et al. (2024).

A state that only one path leads to is the clause against that path. Any other has a variable for
each of its needs, defined to say that the remaining items meet it, and is the clause that not all
are true. To add one such definition to the converse of a child's cancels the items in between.
"""

from __future__ import annotations

from optbase.searches.single_row.diagram import SURROGATE, State
from optbase.tuning import WORK_PER_STATE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.proof.proof import Proof
    from optbase.searches.search import Steps
    from optbase.searches.single_row.diagram import Diagram

    Needs = dict[int, int]  # a step for each inequality of which a state needs anything


class DiagramProof:
    """`given` has the steps of the inequalities."""

    def __init__(self, proof: Proof, diagram: Diagram, given: list[int]) -> None:
        self.proof, self.diagram, self.given = proof, diagram, dict(enumerate(given))
        self.weights = list(zip(*diagram.columns, strict=True))
        self.surrogate = self._surrogate(self.given)
        self.clauses: dict[State, int] = {}
        self.definitions: dict[State, tuple[Needs, Needs]] = {}  # from the variables, and to them
        self.links: dict[State, list[int]] = {}  # from the given inequalities to the variables

    def write(self) -> Steps[None]:
        """The root's clause is empty."""
        defined: set[State | int] = set()
        for state in reversed(self.diagram.states):
            if state.uses > 1 or state in defined:
                defined.update([state, *[cause for _, cause in state.branches]])
        for state in self.diagram.states:
            if state in defined:
                self._derive(state, *self._define(state))
                yield 3 * WORK_PER_STATE + 30 * (len(self.diagram.items) - state.level)
            else:
                self._derive(state, state.clause, self.given)
                yield WORK_PER_STATE + 5 * len(state.clause)

    def _define(self, state: State) -> tuple[tuple[int, ...], Needs]:
        level, least, clause = state.level, self.diagram.least[state.level], []
        forward, backward = self.definitions[state] = {}, {}
        for row, need in enumerate(state.needs):
            if need > least[row]:
                met = self.diagram.items[level:], self.weights[row][level:], need
                variable, forward[row], backward[row] = self.proof.define(met)
                clause.append(-variable)
        return tuple(clause), forward

    def _derive(self, state: State, clause: tuple[int, ...], needs: Needs) -> None:
        """With the clause false, the steps of `needs` hold, and each branch ends in a conflict."""
        proof, is_given = self.proof, needs is self.given
        dead: list[int] = []
        hints: list[int] = []
        for taken, (level, cause) in enumerate(state.branches):
            if is_given:
                hints.append(self.surrogate)  # it also settles the items that the path passed over
            elif level > state.level + 1 or cause == SURROGATE:
                hints.append(self._surrogate(needs))
                dead.append(hints[-1])
            if isinstance(cause, State):
                hints += self._reach(cause, needs, dead)
            elif cause != SURROGATE:
                hints.append(needs[cause])
            if taken:
                self.clauses[state] = proof.clause(clause, hints)
            elif is_given and isinstance(cause, State) and cause not in self.definitions:
                hints = hints[-1:]
            else:
                hints = [proof.clause((*clause, self.diagram.items[state.level]), hints)]
                dead += hints
        for _, cause in state.branches:
            if isinstance(cause, State):
                dead += self._release(cause)
        proof.retire(dead)

    def _reach(self, child: State, needs: Needs, dead: list[int]) -> list[int]:
        """Steps that make the child's clause false, and then that clause."""
        is_given = needs is self.given
        links = self.links.get(child, []) if is_given else []
        if not links and child in self.definitions:
            converses = self.definitions[child][1].items()
            links = [self.proof.combine(((needs[row], 1), (step, 1))) for row, step in converses]
            if is_given:
                self.links[child] = links
            else:
                dead += links
        return [*links, self.clauses[child]]

    def _release(self, child: State) -> list[int]:
        """Its steps, once its last parent is done."""
        child.uses -= 1
        if child.uses:
            return []
        forward, backward = self.definitions.pop(child, ({}, {}))
        links = self.links.pop(child, ())
        return [self.clauses.pop(child), *links, *forward.values(), *backward.values()]

    def _surrogate(self, needs: Needs) -> int:
        multipliers = self.diagram.multipliers
        return self.proof.combine([(step, multipliers[row]) for row, step in needs.items()])
