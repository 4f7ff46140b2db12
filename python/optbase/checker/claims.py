"""Whether a proof's conclusion covers what a solver printed."""

import re
from fractions import Fraction
from math import ceil

from optbase.checker.proof import CheckedProof
from optbase.opb.answer import Answer
from optbase.opb.decimals import parse_decimal
from optbase.opb.errors import InputError
from optbase.problem.statements import Statements

_BOUND = re.compile(
    rb"^(?:\x1b\[[0-9;]*m)*c (lower|upper) bound ([-+.0-9]\S*?)(?:\x1b\S*)?\s*$", re.M
)


def printed_bound(statements: Statements, output: bytes, source: str) -> int | None:
    """The strongest `c lower bound` (`c upper bound` for `max:`), in the formula's objective."""
    side, sign = (b"upper", -1) if statements.maximises else (b"lower", 1)
    bounds = []
    for match in _BOUND.finditer(output):
        if match[1] == side:
            try:
                value: int | Fraction = parse_decimal(match[2])
            except ValueError as error:
                line = output.count(b"\n", 0, match.start()) + 1
                raise InputError(f"{source}:{line}:1: {error}") from None
            if statements.notation:
                value = statements.notation.value_of(value)
            bounds.append(ceil(sign * value))
    return max(bounds, default=None)


def establish(
    proof: CheckedProof,
    statements: Statements,
    answer: Answer,
    value: int | None,
    bound: int | None,
) -> str:
    """What the proof adds to the answer, in words. Raises ProofError if the answer claims more.

    `value` is that of the answer's model, which has been verified, or None if it has none.
    """
    conclusion, objective = proof.conclusion, proof.formula.objective
    sign = -1 if statements.maximises else 1

    def text(number: int) -> str:
        return statements.value_text(sign * number)

    if answer.status == "UNSATISFIABLE" and not conclusion.unsatisfiable:
        raise proof.refusal("the answer is UNSATISFIABLE, but the proof does not conclude that")
    if value is None and answer.objectives:
        best = min(sign * each for each in answer.objectives)
        if conclusion.upper is None or conclusion.upper > best:
            raise proof.refusal(f"neither a model nor the proof shows the value {text(best)}")
    if conclusion.unsatisfiable:
        return "there is no solution"
    if objective is None:
        return ""
    lower = -objective.degree if conclusion.lower is None else conclusion.lower
    shown = f"no solution is better than {text(lower)}"
    if answer.status == "OPTIMUM FOUND" and value is not None:
        if lower < sign * value:
            raise proof.refusal(
                f"the answer is OPTIMUM FOUND, but the proof shows only that {shown}"
            )
        if conclusion.upper != lower:
            raise proof.refusal("the answer is OPTIMUM FOUND, but the proof has no such solution")
    if bound is not None and bound > max(lower, -objective.degree):
        raise proof.refusal(
            f"the bound {text(bound)} is printed, but the proof shows only that {shown}"
        )
    return shown
