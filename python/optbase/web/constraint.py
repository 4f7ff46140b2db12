"""The constraint that a visitor types, as such or as a list of coefficients."""

import re
from dataclasses import dataclass

from optbase.opb import InputError, parse_problem
from optbase.opb.number_lists import parse_signed_numbers
from optbase.opb.problem import Problem, statements_of
from optbase.problem.linearise import linearise
from optbase.web import remarks
from optbase.web.limits import MAX_CHARACTERS, MAX_DIGITS, MAX_TERMS

_LETTER = r"[^\W\d_]"
_NAMED_SET = re.compile(rf"\A\s*{_LETTER}\w*\s*=\s*(?=[{{\[(]|-?\d+[\s,]+-?\d)")  # S = {16, 30}
_LATEX_RELATION = re.compile(r"\\([gl])eq?(?![A-Za-z])")
_RELATION = re.compile(r"[<>=\u2260\u2264\u2265]")
# A letter alone does not make a sum: it may be a slip in a list, as in "16 30 6O".
_SUM = re.compile(rf"{_LETTER}[\d_)}}\]]*\s*[-+*\u2212][-+\s\d*~]*{_LETTER}")
# In these, the reader of OPB would blame the wrong word, or half of one.
_LIST_WITH_RELATION = re.compile(rf"\s*[-+]?\d[-+,\s\d]*{_RELATION.pattern}[-+=;\s\d]*\Z")
_REVERSED_RELATION = re.compile(r"=[<>]")
_BOUND_WITH_LETTER = re.compile(rf"{_RELATION.pattern}\s*([-+]?\d+{_LETTER}\w*)[\s;]*\Z")


@dataclass(frozen=True)
class TypedConstraint:
    """`sum of weights[i] * literals[i]  relation  bound`. Variable v is named `names[v - 1]`.

    No weight is zero and no variable occurs twice. `assumed` tells that only weights were given.
    `remarks` are sentences on what the visitor may have meant otherwise.
    """

    names: list[str]
    literals: list[int]
    weights: list[int]
    relation: str
    bound: int
    remarks: list[str]
    assumed: bool = False

    @property
    def ends(self) -> tuple[int | None, int | None]:
        """The lower and the upper bound on the sum."""
        lower = None if self.relation == "<=" else self.bound
        return lower, None if self.relation == ">=" else self.bound

    @property
    def terms(self) -> list[tuple[int, str]]:
        """Each weight, with its literal as OPB spells it."""
        spelled = [_spelled(literal, self.names) for literal in self.literals]
        return list(zip(self.weights, spelled, strict=True))

    def __str__(self) -> str:
        left = " ".join(f"{weight:+} {literal}" for weight, literal in self.terms)
        return f"{left} {self.relation} {self.bound} ;"


def read_constraint(text: str) -> TypedConstraint:
    """Raises ValueError with a message for the visitor."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"this is {len(text):,} characters, and the limit is {MAX_CHARACTERS:,}")
    text = _LATEX_RELATION.sub(_plain_relation, text)
    listed = _NAMED_SET.sub("", text)
    is_statement = _RELATION.search(listed) or _SUM.search(listed)
    found = _from_statement(text) if is_statement else _from_list(listed)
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
    try:
        numbers = parse_signed_numbers(" ".join(text.splitlines()))
    except ValueError as error:
        if re.match(rf"expected an integer, found .*{_LETTER}", str(error)):
            cure = 'give only numbers, or a constraint with a relation such as ">="'
            raise ValueError(f"{error}: {cure}") from None
        raise
    weights = [number for number in numbers if number]
    variables = list(range(1, len(weights) + 1))
    names = [f"x{variable}" for variable in variables]
    noted = list(remarks.on_list(text, numbers))
    bound = sum(weights) // 2 + 1  # The total is also the least sum plus the greatest.
    return TypedConstraint(names, variables, weights, ">=", bound, noted, assumed=True)


def _from_statement(text: str) -> TypedConstraint:
    problem = _parse(text)
    asks_more = problem.has_objective or problem.models or problem.preserved is not None
    if asks_more or problem.notation or len(problem.constraints) != 1:
        raise ValueError("give one constraint and no objective: minisatp+ takes whole problems")
    typed = problem.constraints[0]
    if typed.relation == "!=":
        raise ValueError('"!=" is not one linear constraint: use >=, <=, =, > or <')
    names = list(problem.variables[: problem.used_variable_count])
    written = []
    for term in typed.left.terms:
        if not isinstance(term, int):
            product = " ".join(_spelled(factor, names) for factor in term)
            cure = remarks.letters_for_digits(text) or 'Put "+" or "-" between terms.'
            raise ValueError(f'"{product}" is a product of variables, which is not linear. {cure}')
        written.append(names[abs(term) - 1])
    literals, weights, lower, upper = linearise(statements_of(problem)).constraints.row(0)
    relation = "<=" if lower is None else ">=" if upper is None else "="
    noted = [
        *remarks.on_names(text, names),
        *remarks.on_terms(written, [names[abs(literal) - 1] for literal in literals]),
        *remarks.on_skipped(text),
    ]
    return TypedConstraint(names, literals, weights, relation, lower or upper or 0, noted)


def _parse(text: str) -> Problem:
    try:
        return parse_problem(text, "")
    except InputError as error:
        message = re.sub(r"\A:(\d+):(\d+):", r"line \1, column \2:", str(error))
    if 'after "=", found' in message and (turned := _REVERSED_RELATION.search(text)):
        raise ValueError(f'"{turned[0]}" is not a relation: write "{turned[0][::-1]}"')
    if "after the right-hand side" in message and (bound := _BOUND_WITH_LETTER.search(text)):
        raise ValueError(f'expected an integer on the right-hand side, found "{bound[1]}"')
    if _LIST_WITH_RELATION.match(text):
        raise ValueError('with a relation, each coefficient needs a variable: "16a + 30b >= 20"')
    raise ValueError(message.replace("the end of the file", "nothing more"))


def _spelled(literal: int, names: list[str]) -> str:
    return "~" * (literal < 0) + names[abs(literal) - 1]


def _plain_relation(match: re.Match[str]) -> str:
    """As wide as the LaTeX command, so that errors keep their columns."""
    return (">=" if match[1] == "g" else "<=").ljust(len(match[0]))
