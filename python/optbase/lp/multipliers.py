# cython: annotation_typing=False, auto_pickle=False, binding=False
"""Multipliers of a problem's rows, from any source, made into a bound in exact integers.

It is the argument of certificate.py, for the rows as they are stored and numbers of any size.
"""

from optbase.problem.problem import Problem
from optbase.problem.store import Store

_BITS = 40  # of precision for a multiplier, beyond those of the row's coefficients


class Underestimate:
    """In every solution, `scale * objective >= constant + sum(weights[literal] * literal)`.

    The weights are positive. With a scale of 0, a positive constant shows that there is none.
    """

    step = 0  # under a proof: that inequality, without the offset
    problem: Problem | None = None  # whose objective the step speaks of

    def __init__(
        self, weights: dict[int, int], constant: int, scale: int, multipliers: list[tuple[int, int]]
    ) -> None:
        self.weights, self.constant, self.scale = weights, constant, scale
        self.multipliers = multipliers  # (row, multiplier): what a proof adds to the objective

    def room(self, cutoff: int) -> int:
        """The most that the true literals of an improving solution can weigh."""
        return self.scale * (cutoff - 1) - self.constant


def underestimate(problem: Problem, proposed: list[tuple[int, float]], unit: int) -> Underestimate:
    """The multipliers count in `unit`s of the objective. With a unit of 0 they are a ray."""
    store, reduced = problem.constraints, [0] * (problem.variables + 1)
    usable = [
        each for each in proposed if 1e-40 < abs(each[1]) < 1e40 and 0 <= each[0] < len(store)
    ]
    least = min([abs(value) for _, value in usable], default=1.0)
    power = 2 ** (_BITS + min(64, int(1 / least).bit_length()))
    scale = power if unit else 0
    result = Underestimate({}, scale * problem.offset, scale, [])
    for literal, cost in zip(*problem.objective, strict=True):
        reduced[abs(literal)] += scale * cost * (1 if literal > 0 else -1)
        result.constant += scale * cost * (literal < 0)
    for row, value in usable:
        multiplier = round(value * power) * (unit or 1)
        side = _side(store, row, multiplier)
        if side is not None:
            result.multipliers.append((row, multiplier))
            result.constant += multiplier * side - _subtract(store, row, multiplier, reduced)
    for variable, weight in enumerate(reduced):
        if weight:
            result.weights[variable if weight > 0 else -variable] = abs(weight)
            result.constant += min(weight, 0)
    return result


def _side(store: Store, row: int, multiplier: int) -> int | None:
    side: int | None = store.lower.get(row) if multiplier > 0 else store.upper.get(row)
    return side


def _subtract(store: Store, row: int, multiplier: int, reduced: list[int]) -> int:
    """Takes a multiple of the row from the reduced costs, and returns that multiple's constant."""
    constant = 0
    for term in range(store.starts.at[row], store.starts.at[row + 1]):
        literal, amount = store.literals.at[term], multiplier
        if store.coefficients.at[term] != 1:
            amount = multiplier * store.coefficients.get(term)
        if literal > 0:
            reduced[literal] -= amount
        else:
            reduced[-literal] += amount
            constant += amount
    return constant
