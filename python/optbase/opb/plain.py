"""The plainest OPB, which every solver reads, and the way back from its answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import gcd

from optbase.opb.integers import format_integer
from optbase.opb.linear import LinearProblem, LinearSum
from optbase.opb.problem import Problem


@dataclass(frozen=True)
class PlainProblem:
    """`text` has a header, x1 to xN, at most a `min:`, only `>=` and `=`, and no `~`.

    Its xV is variable V of `original` up to `original.used_variable_count`, and a helper beyond.
    """

    original: Problem
    text: str
    sign: int
    offset: int

    def original_objective(self, value: int) -> int:
        """The original's objective value, given that of `text`."""
        return self.sign * (value + self.offset)

    def original_model(self, values: Mapping[str, bool]) -> list[bool]:
        """The original's model, given values for `text`. What a solver left out is false."""
        used = self.original.used_variable_count
        return [values.get(f"x{variable}", False) for variable in range(1, used + 1)]


def plain_problem(problem: Problem) -> PlainProblem:
    linear = LinearProblem(problem)
    # Many solvers refuse an empty sum or a file without constraints: a variable that is fixed
    # to false fills the gap.
    filler = linear.variable_count + 1
    needs_filler = (
        linear.objective == {}
        or not linear.constraints
        or not all(constraint.left for constraint in linear.constraints)
    )
    lines = []
    for left, relation, bound in linear.constraints:
        lines += _lines(left or {filler: 1}, relation, bound)
    if needs_filler:
        lines.append(f"-1 x{filler} >= 0 ;\n")
    head = f"* #variable= {linear.variable_count + needs_filler} #constraint= {len(lines)}\n"
    offset = linear.offset
    if linear.objective is not None:
        terms, constant = _written(linear.objective or {filler: 1}, 1)
        head += f"min: {terms} ;\n"
        offset += constant
    return PlainProblem(problem, head + "".join(lines), -1 if problem.maximises else 1, offset)


def _lines(left: LinearSum, relation: str, bound: int) -> list[str]:
    if relation == "=" and bound % gcd(*left.values()):
        # No model satisfies this, but clasp 3.3.5 finds one unless it comes as two inequalities.
        return _lines(left, ">=", bound) + _lines(left, "<=", bound)
    sign = -1 if relation == "<=" else 1
    terms, constant = _written(left, sign)
    right = format_integer(sign * bound - constant)
    return [f"{terms} {'=' if relation == '=' else '>='} {right} ;\n"]


def _written(terms: LinearSum, sign: int) -> tuple[str, int]:
    """`sign` times the sum, as text without `~` plus a constant."""
    constant = 0
    words = []
    for literal, coefficient in terms.items():
        coefficient *= sign
        if literal < 0:
            constant += coefficient
            coefficient = -coefficient
        words.append(f"{format_integer(coefficient, signed=True)} x{abs(literal)}")
    return " ".join(words), constant
