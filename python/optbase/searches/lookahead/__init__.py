"""Branch and bound with look-ahead, for many soft constraints on few variables.

Their cores overlap so much that core-guided search stalls, and their linear relaxation is flat.
"""

from optbase.lp.residual import residual_of
from optbase.searches.search import StepwiseSearch
from optbase.tuning import (
    LEAST_CHANCE,
    LOOKAHEAD_PATIENCE,
    LOOKAHEAD_PRIORITY,
    MOST_LOOKAHEAD_TERMS,
    MOST_LOOKAHEAD_VARIABLES,
    MOST_UNHINTED_TERMS,
    TURN,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.portfolio.shared import Shared
    from optbase.searches.lookahead.tree import Tree
    from optbase.searches.search import Steps

_TICKS_PER_WORK = 8


class Lookahead(StepwiseSearch):
    def __init__(self, shared: "Shared") -> None:
        super().__init__(shared)
        self._work, self._closed = 0, 0.0
        self._tree: Tree | None = None

    def counters(self) -> dict[str, int]:
        if not (tree := self._tree):
            return {}
        counts = tree.branchings, tree.dead_ends, tree.propagations
        return dict(zip(("decisions", "conflicts", "propagations"), counts, strict=True))

    def share(self) -> float:
        """High while the share of its tree that is closed promises an end."""
        remaining = self._work / (self._closed + 0.02)
        return LEAST_CHANCE + LOOKAHEAD_PRIORITY / (1 + (remaining / LOOKAHEAD_PATIENCE) ** 2)

    def steps(self) -> "Steps[None]":
        shared, problem = self.shared, self.shared.problem
        costly, terms = len(problem.objective[0]), problem.constraints.terms
        others = problem.variables - len(problem.fixed) - costly
        most_terms = MOST_LOOKAHEAD_TERMS // (1 if others else 5)  # then selectors are unlikely
        if not costly or others > min(costly, 2 * MOST_LOOKAHEAD_VARIABLES) or terms > most_terms:
            return
        from optbase.searches.lookahead.soft_clauses import SoftClauses

        problem = (yield from residual_of(shared)).problem
        soft = SoftClauses(problem)
        yield 100 * terms
        if not soft.is_promising:
            return
        from optbase.searches.lookahead.tree import Tree

        tree, total = Tree(len(soft.variables), soft.clauses, soft.weights), sum(soft.weights)
        self._tree = tree
        if proof := shared.proof:
            from optbase.proof.linear.lookahead import LookaheadProof

            derived = LookaheadProof(proof, problem, soft)
            tree.prove(derived, derived.steps)
        while not tree.is_done:
            if proof:
                if proof.is_old and derived.nodes * terms > MOST_UNHINTED_TERMS:
                    return
                derived.cutoff = proof.cutoff(problem)
            allowance = max(-1, min(total, shared.cutoff - 1 - problem.offset))
            values = tree.search(allowance, TURN // 2 * _TICKS_PER_WORK)
            work = tree.ticks // _TICKS_PER_WORK
            if values is not None:
                cheap = [-literal for literal in soft.selectors]
                if not shared.offer(shared.complete(cheap + soft.literals(values)), guess=True):
                    return  # a row that it has left out matters
                work += 20 * terms
            self._work, self._closed = self._work + work, tree.closed
            yield work
        shared.exhaust()
