"""What a run gives a Python program."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, Literal, NamedTuple, TypeVar

Variable = TypeVar("Variable", int, str)
Status = Literal["OPTIMUM", "SAT", "UNSAT", "FEASIBLE", "UNKNOWN"]


class Citation(NamedTuple):
    """A constraint, counted from 0 as given. A top cost has neither a position nor a line."""

    position: int | None
    line: int | None
    text: str
    weight: int | None


@dataclass(frozen=True)
class Result(Generic[Variable]):
    """docs/api.md describes each attribute."""

    status: Status
    objective: int | Fraction | None = None
    bound: int | Fraction | None = None
    model: dict[Variable, bool] | None = field(default=None, repr=False)
    core: list[int] | None = None
    statistics: dict[str, dict[str, int]] = field(default_factory=dict, repr=False, compare=False)
    objectives: tuple[int | Fraction, ...] = field(default=(), repr=False, compare=False)
    violated: list[Citation] | None = field(default=None, repr=False, compare=False)
    conflict: list[Citation] | None = field(default=None, repr=False, compare=False)
    count: int | None = field(default=None, repr=False, compare=False)
    solutions: list[dict[Variable, bool]] | None = field(default=None, repr=False, compare=False)
    complete: bool | None = field(default=None, repr=False, compare=False)
    solved_by: str | None = field(default=None, repr=False, compare=False)
    bases: dict[str, Any] | None = field(default=None, repr=False, compare=False)
