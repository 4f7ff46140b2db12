# cython: annotation_typing=False, infer_types=True, auto_pickle=False, binding=False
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

    def __init__(self, problem: Problem, multipliers: list[tuple[int, float]], unit: int) -> None:
        """The multipliers count in `unit`s of the objective. With a unit of 0 they are a ray."""
        self.multipliers: list[tuple[int, int]] = []
        self.weights: dict[int, int] = {}
        self.work = 20 * problem.variables
        usable = [(row, value) for row, value in multipliers if 1e-40 < abs(value) < 1e40]
        least = min([abs(value) for _, value in usable], default=1.0)
        power = 1 << _BITS + min(64, int(1 / least).bit_length())
        self.scale = power if unit else 0
        self.constant = self.scale * problem.offset
        reduced = [0] * (problem.variables + 1)
        for literal, cost in zip(*problem.objective, strict=True):
            reduced[abs(literal)] += self.scale * cost * (1 if literal > 0 else -1)
            self.constant += self.scale * cost * (literal < 0)
        for row, value in usable:
            if 0 <= row < len(problem.constraints):
                self._subtract(problem.constraints, row, round(value * power) * (unit or 1), reduced)
        for variable in range(1, len(reduced)):
            if weight := reduced[variable]:
                self.weights[variable if weight > 0 else -variable] = abs(weight)
                self.constant += min(weight, 0)

    def _subtract(self, store: Store, row: int, multiplier: int, reduced: list[int]) -> int:
        side = store.lower.get(row) if multiplier > 0 else store.upper.get(row)
        if side is None or not multiplier:
            return 0
        self.multipliers.append((row, multiplier))
        constant = multiplier * side
        for term in range(store.starts.at[row], store.starts.at[row + 1]):
            literal, amount = store.literals.at[term], multiplier
            if store.coefficients.at[term] != 1:
                amount = multiplier * store.coefficients.get(term)
            if literal > 0:
                reduced[literal] -= amount
            else:
                reduced[-literal] += amount
                constant -= amount
        self.constant += constant
        self.work += 50 + 5 * (store.starts.at[row + 1] - store.starts.at[row])
        return 0

    def room(self, cutoff: int) -> int:
        """The most that the true literals of an improving solution can weigh."""
        room: int = self.scale * (cutoff - 1) - self.constant
        return room
