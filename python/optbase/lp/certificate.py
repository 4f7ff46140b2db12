# cython: annotation_typing=False, infer_types=True, auto_pickle=False
"""Turns multipliers found in floating point into an inequality that holds exactly.

For any integers y and scale >= 0, every assignment that meets the rows A has

    scale * cost.x  =  (scale * cost - yA).x + y.Ax  >=  reduced.x + constant,

where `constant` takes each row at the bound that the sign of its y calls for. Bad multipliers
make a weak inequality, never a false one. Bounds, refutations and fixings by the linear relaxation
all come from here.
"""

from __future__ import annotations

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.lp.basis import Basis
from optbase.lp.domain import Domain
from optbase.lp.simplex import Simplex
from optbase.memory import Arena

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.memory import Reals

# Bounds scale * norm of the cost + sum(|y| * norm of the row). No sum here passes four times that.
BUDGET = 1 << 60
BUDGET <<= 60  # C has no literal so wide
_BOUND_PRECISION = 256.0  # coarse multipliers lose less than a unit of cost over this
_RAY_PRECISION = 1e6  # or so little of a scaled row


def nearest(value: float) -> int:
    """The nearest integer, or 0 if `value` is huge or not a number."""
    if not abs(value) < BUDGET:
        return 0
    value += 0.5 if value > 0.0 else -0.5
    if cython.compiled:
        return cython.cast("wide", value)  # type: ignore
    else:
        return int(value)


def whole(number: int) -> int:
    """A Python integer for one of 128 bits that is not negative."""
    low, high = number & 0xFFFFFFFFFFFFFFF, number >> 60
    return cython.cast(object, high) << 60 | low if high else low


class Certificate:
    """One that `is_coarse` has multipliers of few bits, which make a short proof."""

    def __init__(self, basis: Basis, is_coarse: bool = False) -> None:
        self.basis, self.is_coarse = basis, is_coarse
        self.rows, self.meter = self.basis.rows, self.basis.meter
        self.arena = Arena()
        self.multiplier = self.arena.wides(self.rows.row_room)
        self.reduced = self.arena.wides(self.rows.width)
        self.used = self.arena.indices(self.rows.row_room)  # the rows that have multipliers
        self.uses = 0
        self.scale = self.constant = self.least = 0

    def combine(self, duals: Reals, factor: float, most: int, with_cost: bool) -> int:
        """Take y as `factor * duals` times a power of two, at most `most`, which is returned."""
        basis, rows, reduced = self.basis, self.rows, self.reduced
        mass, noise = 1.0 * rows.norm[0] * with_cost, 1.0
        for position in range(basis.height):
            row = basis.active[position]
            mass += abs(duals[row]) * factor * rows.scale[row] * rows.norm[row]
            noise += rows.norm[row] * (abs(duals[row]) > 1e-12)
        power = min(most, BUDGET >> 54) if with_cost else most  # the objective fits in any case
        while power > 16 and power * mass > BUDGET >> 1:
            power >>= 4
        noise *= _BOUND_PRECISION if with_cost else _RAY_PRECISION
        while self.is_coarse and power > 2.0 * noise:
            power >>= 1
        self.scale, self.constant, self.uses = power * with_cost, 0, 0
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
            size, norm = max(multiplier, -multiplier), rows.norm[row]
            if size == 0 or size > budget // norm:
                continue
            budget -= size * norm
            self.multiplier[row], self.used[self.uses] = multiplier, row
            self.uses += 1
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
            least += reduced if value > 0 or (value < 0 and reduced < 0) else 0
        self.least = least
        self.meter.ticks += 2 * self.rows.width
        return least > self.scale * self.rows.upper[0]

    def bound(self) -> int:
        """The least cost in the domain last given to `refutes`, for a certificate from duals."""
        return (self.least - 1) // self.scale + 1 if self.least > 0 else 0

    def fix(self, domain: Domain) -> bool:
        """Fix each column whose other value would be refuted. False if that leaves no solution."""
        if self.refutes(domain):
            return False
        gap = self.scale * self.rows.upper[0] - self.least
        for column in range(self.rows.width):
            reduced = self.reduced[column]
            if domain.value[column] < 0 and (reduced > gap or reduced < -gap):
                domain.put(2 * column + (reduced < 0), -1)
        self.meter.ticks += self.rows.width
        return domain.propagate()

    def reduced_costs(self) -> list[float]:
        return [1.0 * self.reduced[column] for column in range(self.rows.width)]

    def sides(self) -> list[tuple[int, int]]:
        """(side of the domain, multiplier), the objective's first. Their sum does as `fix` does."""
        sides = [(1, whole(self.scale))]
        for use in range(self.uses):
            row = self.used[use]
            multiplier = self.multiplier[row]
            sides.append((2 * row + (multiplier < 0), whole(max(multiplier, -multiplier))))
        return sides
