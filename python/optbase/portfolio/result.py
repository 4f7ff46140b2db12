"""What a run gives a Python program."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, Literal, TypeVar

Variable = TypeVar("Variable", int, str)
Status = Literal["OPTIMUM", "SAT", "UNSAT", "FEASIBLE", "UNKNOWN"]


@dataclass(frozen=True)
class Result(Generic[Variable]):
    """docs/api.md describes each attribute."""

    status: Status
    objective: int | Fraction | None = None
    bound: int | Fraction | None = None
    model: dict[Variable, bool] | None = field(default=None, repr=False)
    core: list[int] | None = None
    statistics: dict[str, dict[str, int]] = field(default_factory=dict, repr=False, compare=False)
