"""CPMpy's linear constraints over integers, as a Solver's constraints over binary digits."""

from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any, NamedTuple

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Comparison
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from optbase.portfolio.api import Solver

_SIGNS = {">=": (1,), "<=": (-1,), "==": (1, -1)}


class Sum(NamedTuple):
    literals: list[int]
    weights: list[int]
    constant: int

    def value(self, model: Mapping[int, bool]) -> int:
        """A variable that the model lacks occurs in no constraint, and is false."""
        terms = zip(self.literals, self.weights, strict=True)
        return self.constant + sum(w for x, w in terms if model.get(abs(x), False) == (x > 0))


class Sums:
    """Each variable is its lower bound plus a binary expansion."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._variables: dict[str, Sum] = {}
        self._count = 0

    def of_variable(self, variable: Any) -> Sum:
        if isinstance(variable, NegBoolView):
            return Sum([-self.literal(~variable)], [1], 0)
        if variable.name not in self._variables:
            lower, span = int(variable.lb), int(variable.ub) - int(variable.lb)
            weights = [1 << place for place in range(span.bit_length())]
            literals = list(range(self._count + 1, self._count + 1 + len(weights)))
            self._count += len(weights)
            if sum(weights) > span:
                self._solver.add(literals, weights, "<=", span)
            self._variables[variable.name] = Sum(literals, weights, lower)
        return self._variables[variable.name]

    def literal(self, variable: Any) -> int:
        if not (isinstance(variable, _NumVarImpl) and variable.is_bool()):
            raise TypeError(f"expected a Boolean variable or its negation, not {variable!r}")
        return self.of_variable(variable).literals[0]

    def of(self, expression: Any) -> Sum:
        literals, weights, constant = [], [], 0
        for factor, variable in _terms(expression, 1):
            part = Sum([], [], 1) if variable is None else self.of_variable(variable)
            literals += part.literals
            weights += [factor * weight for weight in part.weights]
            constant += factor * part.constant
        return Sum(literals, weights, constant)

    def require(self, constraint: Any, unless: tuple[int, ...] = ()) -> None:
        """The constraint holds, or else one of these literals."""
        if isinstance(constraint, BoolVal):
            if not constraint.value():
                self._solver.add_clause(unless)
        elif isinstance(constraint, _NumVarImpl):
            self._solver.add_clause([*unless, self.literal(constraint)])
        elif constraint.name == "or":
            self._solver.add_clause([*unless, *map(self.literal, constraint.args)])
        elif constraint.name == "->":
            condition, consequence = constraint.args
            self.require(consequence, (*unless, -self.literal(condition)))
        elif isinstance(constraint, Comparison) and constraint.name in _SIGNS:
            self._compare(self.of(constraint.args[0]), constraint, unless)
        else:
            raise NotSupportedError(f"optbase cannot take the constraint {constraint}")

    def _compare(self, left: Sum, comparison: Any, unless: tuple[int, ...]) -> None:
        bound = _whole(comparison.args[1]) - left.constant
        if comparison.name == "==" and not unless:
            self._solver.add(left.literals, left.weights, "=", bound)
            return
        for sign in _SIGNS[comparison.name]:
            weights = [sign * weight for weight in left.weights]
            lack = sign * bound - sum(weight for weight in weights if weight < 0)
            if lack > 0:  # or it always holds
                weights += [lack] * len(unless)
                self._solver.add([*left.literals, *unless], weights, ">=", sign * bound)


def _terms(expression: Any, factor: int) -> Iterator[tuple[int, Any]]:
    """Coefficients and their variables. A constant has None."""
    name = getattr(expression, "name", None)
    if isinstance(expression, _NumVarImpl):
        yield factor, expression
    elif name is None or isinstance(expression, BoolVal):
        yield factor * _whole(expression), None
    elif name == "sum":
        for part in expression.args:
            yield from _terms(part, factor)
    elif name == "wsum":
        for weight, part in zip(*expression.args, strict=True):
            yield from _terms(part, factor * _whole(weight))
    else:
        raise NotSupportedError(f"optbase cannot take the expression {expression}")


def _whole(number: Any) -> int:
    if not isinstance(number, Integral | BoolVal) and number != int(number):
        raise NotSupportedError(f"optbase needs whole numbers: scale the model, which has {number}")
    return int(number)
