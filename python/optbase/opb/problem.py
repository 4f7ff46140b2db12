"""A problem as its file states it, and what a model makes of it."""

import operator
import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple, overload

from optbase.opb.integers import format_integer

Term = int | tuple[int, ...]
"""A literal (variable v is `v`, its negation `-v`), or a product of literals."""

HOLDS: dict[str, Callable[[int, int], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
    "!=": operator.ne,
}

_STANDARD_NAME = re.compile(r"x[1-9][0-9]{0,8}")


class Sum(NamedTuple):
    """Terms as written: a variable may repeat and a coefficient may be zero."""

    coefficients: Sequence[int]
    terms: Sequence[Term]

    def value(self, model: Sequence[bool]) -> int:
        total = 0
        for coefficient, term in zip(self.coefficients, self.terms, strict=True):
            if isinstance(term, int):
                if model[term - 1] if term > 0 else not model[-term - 1]:
                    total += coefficient
            elif all(bool(model[abs(literal) - 1]) == (literal > 0) for literal in term):
                total += coefficient
        return total


class Constraint(NamedTuple):
    """`left relation bound`. A soft constraint has a `weight`: the cost of violating it."""

    left: Sum
    relation: str
    bound: int
    weight: int | None
    line: int

    def holds(self, model: Sequence[bool]) -> bool:
        return HOLDS[self.relation](self.left.value(model), self.bound)


class Names(Sequence[str]):
    """The names that statements use, then those that only the header declares.

    A header declares x1 to xN if every name in use is among these. The unused ones are made on
    demand, so that a count alone takes no memory.
    """

    def __init__(self, used: list[str], declared: int) -> None:
        self._used = used
        self._count = len(used)
        self._unused_below: list[int] = []
        if declared > len(used) and all(map(_STANDARD_NAME.fullmatch, used)):
            indices = sorted(int(name[1:]) for name in used)
            if not indices or indices[-1] <= declared:
                self._count = declared
                self._unused_below = [index - rank for rank, index in enumerate(indices, 1)]

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, position: int) -> str: ...
    @overload
    def __getitem__(self, position: slice) -> list[str]: ...
    def __getitem__(self, position: int | slice) -> str | list[str]:
        if isinstance(position, slice):
            return [self[each] for each in range(self._count)[position]]
        position = range(self._count)[position]
        rank = position - len(self._used)
        if rank < 0:
            return self._used[position]
        return f"x{rank + 1 + bisect_right(self._unused_below, rank)}"

    def __contains__(self, name: object) -> bool:
        if self._count == len(self._used):
            return name in self._used_set
        match = _STANDARD_NAME.fullmatch(str(name))
        return match is not None and int(match[0][1:]) <= self._count

    @cached_property
    def _used_set(self) -> frozenset[str]:
        return frozenset(self._used)

    def __iter__(self) -> Iterator[str]:
        yield from self._used
        yield from map(self.__getitem__, range(len(self._used), self._count))


@dataclass(frozen=True)
class Problem:
    """An OPB or WBO problem.

    Variable v, counted from 1 in order of first appearance, is named `variables[v - 1]` and has
    the value `model[v - 1]`. Those past `used_variable_count` occur in no statement, and a model
    may leave them out.
    """

    variables: Sequence[str]
    used_variable_count: int
    constraints: Sequence[Constraint]
    objective: Sum | None = None
    maximises: bool = False
    soft: bool = False
    top_cost: int | None = None
    warning: str | None = None

    @property
    def has_objective(self) -> bool:
        return self.soft or self.objective is not None

    def model(self, values: Mapping[str, bool]) -> list[bool]:
        """The model of the used variables that has these values by name."""
        try:
            return [values[name] for name in islice(self.variables, self.used_variable_count)]
        except KeyError as error:
            raise ValueError(f"the model gives no value to {error.args[0]}") from None

    def objective_value(self, model: Sequence[bool]) -> int:
        """In the file's own sign; for WBO, the weight of the violated soft constraints."""
        if self.objective is not None:
            return self.objective.value(model)
        return sum(c.weight for c in self.constraints if c.weight and not c.holds(model))

    def violation(self, model: Sequence[bool]) -> str | None:
        """Why the model is no solution, or None if it is one."""
        for constraint in self.constraints:
            if constraint.weight is None and not constraint.holds(model):
                left = format_integer(constraint.left.value(model))
                return (
                    f"the constraint on line {constraint.line} is violated: its left side is "
                    f"{left}, not {constraint.relation} {format_integer(constraint.bound)}"
                )
        if self.top_cost is not None and (cost := self.objective_value(model)) >= self.top_cost:
            return (
                f"the violated soft constraints cost {format_integer(cost)}, "
                f"which is not below the top cost {format_integer(self.top_cost)}"
            )
        return None
