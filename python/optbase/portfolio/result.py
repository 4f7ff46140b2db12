"""What a run gives a Python program."""

from collections.abc import Callable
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


class Deferred:
    """A part of a result that is made when it is first read.

    To name millions of variables takes seconds, and a call must return on time.
    """

    def __init__(self, make: Callable[[], Any]) -> None:
        self.make = make

    def __reduce__(self) -> tuple[Any, ...]:
        value = self.make()
        return type(value), (value,)


def _deferrable(name: str) -> property:
    def read(result: Result[Any]) -> Any:
        if isinstance(value := vars(result)[name], Deferred):
            value = vars(result)[name] = value.make()
        return value

    return property(read, lambda result, value: vars(result).update({name: value}))


for _name in ("model", "violated"):
    setattr(Result, _name, _deferrable(_name))
