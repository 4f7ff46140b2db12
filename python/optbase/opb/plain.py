"""The plainest OPB, which every solver reads, and the way back from its answers."""

from collections.abc import Mapping
from dataclasses import dataclass

from optbase.opb.problem import Problem, statements_of
from optbase.opb.writer import plain_text
from optbase.problem.linearise import linearise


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
    text, offset = plain_text(linearise(statements_of(problem)), problem.has_objective)
    return PlainProblem(problem, text, -1 if problem.maximises else 1, offset)
