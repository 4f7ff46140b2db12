"""A problem as its file states it, and what a model makes of it."""

import operator
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeVar, overload

from optbase.opb.notation import Notation
from optbase.opb.reader import parse_statements, read_statements
from optbase.opb.text import to_text
from optbase.problem.statements import Statements
from optbase.problem.store import checked

_Item = TypeVar("_Item")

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


class _View(Sequence[_Item]):
    """Stands for a list, and makes each item from the statements when it is asked for."""

    def __init__(self, statements: Statements) -> None:
        self.statements = statements

    def _item(self, position: int) -> _Item:
        raise NotImplementedError

    @overload
    def __getitem__(self, position: int) -> _Item: ...
    @overload
    def __getitem__(self, position: slice) -> list[_Item]: ...
    def __getitem__(self, position: int | slice) -> _Item | list[_Item]:
        chosen = range(len(self))[position]
        return self._item(chosen) if isinstance(chosen, int) else list(map(self._item, chosen))

    def __iter__(self) -> Iterator[_Item]:
        return map(self._item, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, list | _View):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __add__(self, other: Sequence[_Item]) -> list[_Item]:
        return [*self, *other]

    def __radd__(self, other: Sequence[_Item]) -> list[_Item]:
        return [*other, *self]

    def __repr__(self) -> str:
        return repr(list(self))


class _Constraints(_View[Constraint]):
    def __len__(self) -> int:
        return len(self.statements)

    def _item(self, position: int) -> Constraint:
        terms, coefficients, *rest = self.statements.statement(position)
        return Constraint._make([Sum(coefficients, terms), *rest])


class _Names(_View[str]):
    """The names that statements use, then those that only the header declares."""

    def __len__(self) -> int:
        return self.statements.variables

    def _item(self, position: int) -> str:
        return self.statements.name(position + 1)

    def __contains__(self, name: object) -> bool:
        if self.statements.variables == self.statements.used_variables:
            return name in self._all
        match = _STANDARD_NAME.fullmatch(str(name))
        return match is not None and int(match[0][1:]) <= len(self)

    @cached_property
    def _all(self) -> frozenset[str]:
        return frozenset(self)


@dataclass(frozen=True)
class Problem:
    """A problem as OPB or WBO states it. One of another format has the `notation` of its answers.

    Variable v, counted from 1 in order of first appearance, is named `variables[v - 1]` and has
    the value `model[v - 1]`. Those past `used_variable_count` occur in no statement, and a model
    may leave them out. Each of `later_objectives` is a sum and whether it is maximised.
    `preserved` has the variables of that line, and `models` is `"count"` or `"enumerate"`.
    """

    variables: Sequence[str]
    used_variable_count: int
    constraints: Sequence[Constraint]
    objective: Sum | None = None
    maximises: bool = False
    soft: bool = False
    top_cost: int | None = None
    warning: str | None = None
    notation: Notation | None = field(default=None, repr=False, compare=False)
    later_objectives: Sequence[tuple[Sum, bool]] = ()
    preserved: Sequence[int] | None = None
    models: str | None = None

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
        return statements_of(self).objective_value(bytes(map(bool, model)))

    def value_text(self, value: int) -> str:
        """A value of the objective, in the scale of the file."""
        return (self.notation or Notation()).value_text(value)

    def violation(self, model: Sequence[bool]) -> str | None:
        """Why the model is no solution, or None if it is one."""
        return statements_of(self).violation(bytes(map(bool, model)))


def read_problem(path: str | os.PathLike[str], *, decimals: str = "snap") -> Problem:
    """The problem in a file, or on standard input for `-`. Raises InputError.

    With `decimals="exact"`, the numbers of LP and MPS keep every digit (docs/formats.md).
    """
    return _problem_of(read_statements(path, decimals))


def parse_problem(data: str | bytes, source: str = "<text>", *, decimals: str = "snap") -> Problem:
    """The problem in `data`, which errors call `source`. Raises InputError."""
    return _problem_of(parse_statements(to_text(data, source), source, decimals))


def _objective(statements: Statements, rank: int = 0) -> Sum | None:
    written = statements.objective(rank)
    return None if written is None else Sum(written[1], written[0])


def _questions(
    statements: Statements,
) -> tuple[Sequence[tuple[Sum, bool]], Sequence[int] | None, str | None]:
    ranks = enumerate(statements.later_maximise, 1)
    later = [(_objective(statements, rank) or Sum([], []), sense) for rank, sense in ranks]
    return tuple(later), statements.preserved and [*statements.preserved], statements.models


def _problem_of(statements: Statements) -> Problem:
    return Problem(
        _Names(statements),
        statements.used_variables,
        _Constraints(statements),
        _objective(statements),
        statements.maximises,
        statements.soft,
        statements.top_cost,
        statements.warning,
        statements.notation,
        *_questions(statements),
    )


def statements_of(problem: Problem) -> Statements:
    """For a problem that is as it was read, these are its own statements: do not change them."""
    names, constraints = problem.variables, problem.constraints
    if isinstance(names, _Names) and isinstance(constraints, _Constraints):
        read, written = constraints.statements, problem.objective
        if (
            names.statements is read
            and _objective(read)
            == (written and Sum(list(written.coefficients), list(written.terms)))
            and (problem.used_variable_count, problem.maximises, problem.soft, problem.top_cost)
            == (read.used_variables, read.maximises, read.soft, read.top_cost)
            and (problem.later_objectives, problem.preserved, problem.models) == _questions(read)
        ):
            return read
    statements = Statements(problem.used_variable_count)
    for name in names:
        statements.add_name(name.encode())
    statements.variables = max(statements.variables, len(names))
    if problem.objective is not None:
        statements.minimise(problem.objective.terms, problem.objective.coefficients)
    elif problem.later_objectives:
        raise ValueError("the problem has later objectives, but no first one")
    for left, maximises in problem.later_objectives:
        statements.add_objective(left.terms, left.coefficients, maximises)
    if problem.preserved is not None:
        statements.preserved = [abs(checked(each, len(names))) for each in problem.preserved]
    if problem.models not in (None, "count", "enumerate"):
        raise ValueError(f'models must be "count", "enumerate" or None, not {problem.models!r}')
    statements.models = problem.models
    for left, relation, bound, weight, line in constraints:
        statements.add(left.terms, left.coefficients, relation, bound, weight, line)
    statements.maximises, statements.soft = problem.maximises, problem.soft
    statements.top_cost, statements.warning = problem.top_cost, problem.warning
    statements.notation = problem.notation
    return statements
