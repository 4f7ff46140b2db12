"""An underestimate of the objective is a sum of rows, and gives bounds and fixed literals."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.multipliers import Underestimate
    from optbase.problem.problem import Problem
    from optbase.proof.proof import Proof


def derive(proof: Proof, problem: Problem, estimate: Underestimate) -> None:
    """Gives it its step."""
    terms = [(proof.row(problem, row, y < 0), abs(y)) for row, y in estimate.multipliers]
    estimate.step, estimate.problem = proof.combine(terms), problem


def bound(proof: Proof, problem: Problem, estimate: Underestimate) -> int:
    """The step for `raise_bound`. Without the weights, the sum divides by the scale."""
    quotient = proof.combine([(estimate.step, 1)], estimate.weights.items(), estimate.scale)
    step = proof.bound(problem, quotient)
    proof.discard(quotient)
    return step


def limit(proof: Proof, problem: Problem, estimate: Underestimate) -> int:
    """A new step that keeps the weights within their room, and so forces what they fix."""
    return proof.combine([(estimate.step, 1), (proof.cutoff(problem), estimate.scale)])
