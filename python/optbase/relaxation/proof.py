# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""Turns multipliers found in floating point into an inequality that holds exactly.

For any integers y and scale >= 0, every assignment that meets the rows A has

    scale * cost.x  =  (scale * cost - yA).x + y.Ax  >=  reduced.x + constant,

where `constant` takes each row at the bound that the sign of its y calls for. Bad multipliers
make a weak inequality, never a false one. Bounds, refutations and fixings by the linear relaxation
all come from here.
"""

from __future__ import annotations

from optbase.relaxation.basis import Basis
from optbase.relaxation.domain import Domain
from optbase.relaxation.memory import Arena
from optbase.relaxation.simplex import Simplex

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.relaxation.memory import Reals

# Bounds scale * norm of the cost + sum(|y| * norm of the row). No sum here passes four times that.
BUDGET = 1 << 60


def nearest(value: float) -> int:
    """The nearest integer, or 0 if `value` is huge or not a number."""
    if not abs(value) < BUDGET:
        return 0
    return int(value + (0.5 if value > 0.0 else -0.5))


class Proof:
    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.rows, self.meter = self.basis.rows, self.basis.meter
        self.arena = Arena()
        self.multiplier = self.arena.integers(self.rows.row_room)
        self.reduced = self.arena.integers(self.rows.width)
        self.scale = self.constant = self.least = 0

    def combine(self, duals: Reals, factor: float, most: int, with_cost: bool) -> int:
        """Take y as `factor * duals` times a power of two, at most `most`, which is returned."""
        basis, rows, reduced = self.basis, self.rows, self.reduced
        mass = 1.0 * rows.norm[0] * with_cost
        for position in range(basis.height):
            row = basis.active[position]
            mass += abs(duals[row]) * factor * rows.scale[row] * rows.norm[row]
        power = most
        while power * with_cost > BUDGET // rows.norm[0] or (
            power > 1 and power * mass > BUDGET / 2
        ):
            power >>= 1
        self.scale, self.constant = power * with_cost, 0
        for column in range(rows.width):
            reduced[column] = 0
        for entry in range(rows.start[1]):
            reduced[rows.column[entry]] = self.scale * rows.coefficient[entry]
        budget = BUDGET - self.scale * rows.norm[0]
        for position in range(basis.height):
            row = basis.active[position]
            multiplier = self.multiplier[row] = 0
            if abs(duals[row]) > 1e-12:
                multiplier = nearest(duals[row] * factor * rows.scale[row] * power)
            if multiplier == 0 or abs(multiplier) > budget // rows.norm[row]:
                continue
            budget -= abs(multiplier) * rows.norm[row]
            self.multiplier[row] = multiplier
            self.constant += multiplier * (rows.lower[row] if multiplier > 0 else rows.upper[row])
            for entry in range(rows.start[row], rows.start[row + 1]):
                reduced[rows.column[entry]] -= multiplier * rows.coefficient[entry]
            self.meter.ticks += 15 + rows.start[row + 1] - rows.start[row]
        self.meter.ticks += 100 + 4 * basis.height + rows.width
        return power

    def from_duals(self) -> None:
        """Bound the cost by the multipliers of the current basis."""
        self.basis.compute_duals()
        self.combine(self.basis.work, self.basis.unit, BUDGET, True)

    def from_ray(self, simplex: Simplex) -> None:
        """Combine the rows that the simplex method found to contradict each other."""
        self.combine(simplex.ray, 1.0, BUDGET, False)

    def refutes(self, domain: Domain) -> bool:
        """Whether no solution in `domain` is within the objective's upper bound."""
        least = self.constant
        for column in range(self.rows.width):
            value, reduced = domain.value[column], self.reduced[column]
            least += min(reduced, 0) if value < 0 else value * reduced
        self.least = least
        self.meter.ticks += 2 * self.rows.width
        return least > self.scale * self.rows.upper[0]

    def bound(self) -> int:
        """The least cost in the domain last given to `refutes`, for a proof from duals."""
        return -(-self.least // self.scale)

    def fix(self, domain: Domain) -> bool:
        """Fix each column whose other value would be refuted. False if that leaves no solution."""
        if self.refutes(domain):
            return False
        gap = self.scale * self.rows.upper[0] - self.least
        for column in range(self.rows.width):
            if abs(self.reduced[column]) > gap and domain.value[column] < 0:
                domain.put(2 * column + (self.reduced[column] < 0))
        self.meter.ticks += self.rows.width
        return domain.propagate()

    def reduced_costs(self) -> list[int]:
        return [self.reduced[column] for column in range(self.rows.width)]
