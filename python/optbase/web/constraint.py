"""The constraint that a visitor types, as such or as a list of coefficients."""

import re
from dataclasses import dataclass

from optbase.opb import InputError, parse_problem
from optbase.opb.number_lists import parse_numbers
from optbase.opb.problem import statements_of
from optbase.problem.linearise import linearise
from optbase.web.limits import MAX_CHARACTERS, MAX_DIGITS, MAX_TERMS

_NAMED_SET = re.compile(r"\A\s*\w+\s*=\s*(?=[{\[])")  # S = {16, 30}
_LETTER_OR_RELATION = re.compile(r"[^\W\d_]|[<>=\u2260\u2264\u2265]")
_LATEX_RELATION = re.compile(r"\\([gl])eq?(?![A-Za-z])")


@dataclass(frozen=True)
class TypedConstraint:
    """`sum of weights[i] * literals[i]  relation  bound`. Variable v is named `names[v - 1]`.

    No weight is zero and no variable occurs twice. `assumed` tells that only weights were given.
    """

    names: list[str]
    literals: list[int]
    weights: list[int]
    relation: str
    bound: int
    assumed: bool = False

    @property
    def ends(self) -> tuple[int | None, int | None]:
        """The lower and the upper bound on the sum."""
        lower = None if self.relation == "<=" else self.bound
        return lower, None if self.relation == ">=" else self.bound

    def __str__(self) -> str:
        terms = [
            f"{weight:+} {'~' * (literal < 0)}{self.names[abs(literal) - 1]}"
            for literal, weight in zip(self.literals, self.weights, strict=True)
        ]
        return f"{' '.join(terms)} {self.relation} {self.bound} ;"


def read_constraint(text: str) -> TypedConstraint:
    """Raises ValueError with a message for the visitor."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"this is {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}")
    listed = _NAMED_SET.sub("", text)
    found = _from_statement(text) if _LETTER_OR_RELATION.search(listed) else _from_list(listed)
    if not found.weights:
        raise ValueError("no coefficients: give at least one that is not zero")
    if len(found.weights) > MAX_TERMS:
        raise ValueError(f"these are {len(found.weights)} terms, and the limit is {MAX_TERMS}")
    if max(map(abs, found.weights)) >= 10**MAX_DIGITS:
        raise ValueError(f"a coefficient is longer than the limit of {MAX_DIGITS} digits")
    if abs(found.bound) > MAX_TERMS * 10**MAX_DIGITS:
        raise ValueError("the right-hand side is larger than any sum within the limits")
    return found


def _from_list(text: str) -> TypedConstraint:
    weights = [number for number in parse_numbers(" ".join(text.splitlines())) if number]
    variables = list(range(1, len(weights) + 1))
    names = [f"x{variable}" for variable in variables]
    return TypedConstraint(names, variables, weights, ">=", sum(weights) // 2 + 1, assumed=True)


def _from_statement(text: str) -> TypedConstraint:
    try:
        problem = parse_problem(_LATEX_RELATION.sub(_plain_relation, text), "")
    except InputError as error:
        message = re.sub(r"\A:(\d+):(\d+):", r"line \1, column \2:", str(error))
        raise ValueError(message.replace("the end of the file", "nothing more")) from None
    if problem.has_objective or len(problem.constraints) != 1:
        raise ValueError("give one constraint and no objective: minisatp+ takes whole problems")
    linear = linearise(statements_of(problem))
    if linear.variables > problem.used_variable_count:
        if problem.constraints[0].relation == "!=":
            raise ValueError('"!=" is not one linear constraint: use >=, <=, =, > or <')
        raise ValueError('a product of variables is not linear: put "+" or "-" between the terms')
    literals, weights, lower, upper = linear.constraints.row(0)
    relation = "<=" if lower is None else ">=" if upper is None else "="
    names = list(problem.variables[: problem.used_variable_count])
    return TypedConstraint(names, literals, weights, relation, lower or upper or 0)


def _plain_relation(match: re.Match[str]) -> str:
    """As wide as the LaTeX command, so that errors keep their columns."""
    return (">=" if match[1] == "g" else "<=").ljust(len(match[0]))
