# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds."""

from __future__ import annotations

from optbase.lp.basis import Basis
from optbase.memory import Arena
from optbase.tuning import TICKS_IN_A_STEP

OPTIMAL, INFEASIBLE, ABOVE_LIMIT, UNFINISHED = range(4)

PRIMAL_TOLERANCE = 1e-7
DUAL_TOLERANCE = 1e-9
PIVOT_TOLERANCE = 1e-8
TINY = 1e-12


class Simplex:
    """`ray` is the leaving row of the inverse, signed as the direction in which the duals move,
    and `alpha` is its product with each `touched` variable.
    """

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.meter, height = self.basis.meter, self.basis.rows.row_room
        count = self.basis.width + height
        self.arena = arena = Arena()
        self.touched, self.candidate = arena.indices(count), arena.indices(count)
        self.ratio, self.size = arena.reals(count), arena.reals(count)
        self.alpha, self.sums = arena.reals(count), arena.reals(self.basis.width)
        self.ray, self.column = arena.reals(height), arena.reals(height)
        self.edge, self.support = arena.reals(height), arena.indices(height)
        self.pivots = self.touched_count = self.flip_count = self.gathered = 0

    def solve(self, limit: float, pivots: int, trial: bool) -> int:
        """Make at most `pivots` steps, fewer if they are slow or the cost passes `limit`.

        After INFEASIBLE, `ray` holds multipliers that should show it. A `trial` is about to be
        taken back, so it does not factorise anew just to be faster.
        """
        basis = self.basis
        for _ in range(pivots):
            if basis.factor.is_full() or (basis.factor.is_stale() and not trial):
                basis.refresh()
            if basis.objective * basis.unit > limit:
                return ABOVE_LIMIT
            row = self.choose_row()
            if row < 0:
                return OPTIMAL
            leaving = basis.factor.head[row]
            excess = basis.x[leaving] - basis.upper[leaving]
            sign = 1.0 if excess > 0.0 else -1.0
            self.invert_row(row, sign)
            slope = max(excess, basis.lower[leaving] - basis.x[leaving])
            entering = self.choose_column(self.compute_pivot_row(), slope)
            if entering < 0:
                return INFEASIBLE
            if not self.pivot(row, entering, sign):
                basis.refresh()
            self.pivots += 1
            if self.meter.ticks > TICKS_IN_A_STEP:
                break
        return UNFINISHED

    def choose_row(self) -> int:
        basis = self.basis
        best, best_score = -1, 0.0
        for position in range(basis.height):
            variable = basis.factor.head[basis.active[position]]
            value = basis.x[variable]
            excess = max(basis.lower[variable] - value, value - basis.upper[variable])
            if excess > PRIMAL_TOLERANCE and excess * excess > best_score * basis.weight[variable]:
                best, best_score = basis.active[position], excess * excess / basis.weight[variable]
        self.meter.ticks += 100 + 3 * basis.height
        return best

    def invert_row(self, row: int, sign: float) -> None:
        self.basis.clear(self.ray)
        self.ray[row] = sign
        self.basis.factor.solve_transposed(self.ray)

    def compute_pivot_row(self) -> int:
        """Fill `alpha`, by rows or by columns, and count the variables that could enter."""
        basis, rows, ray = self.basis, self.basis.rows, self.ray
        length = terms = 0
        for position in range(basis.height):
            row = basis.active[position]
            if abs(ray[row]) > TINY:
                self.support[length] = row
                length += 1
                terms += rows.start[row + 1] - rows.start[row]
        by_rows = terms < basis.free_terms
        if by_rows:
            for column in range(basis.width):
                self.sums[column] = 0.0
            for position in range(length):
                rows.add_to(self.support[position], ray[self.support[position]], self.sums)
        touched = count = 0
        for position in range(basis.free_count):
            variable = basis.free[position]
            if basis.basic[variable]:
                continue
            if variable >= basis.width:
                alpha = ray[variable - basis.width]
            else:
                alpha = self.sums[variable] if by_rows else basis.columns.dot(variable, ray)
            # Written without branches, which could not be predicted: a slot is kept by counting it.
            self.alpha[variable], self.touched[touched] = alpha, variable
            touched += abs(alpha) > TINY
            direction = 1.0 - 2.0 * (basis.x[variable] != basis.lower[variable])
            self.candidate[count] = variable
            count += direction * alpha > PIVOT_TOLERANCE
        for position in range(count):
            variable = self.candidate[position]
            self.size[position] = abs(self.alpha[variable])
            self.ratio[position] = basis.reduced[variable] / self.alpha[variable]
        self.touched_count = touched
        self.meter.ticks += min(terms, basis.free_terms) + basis.height
        self.meter.ticks += 3 * basis.free_count + 2 * touched + 3 * count
        return count

    def swap(self, one: int, other: int) -> None:
        self.candidate[one], self.candidate[other] = self.candidate[other], self.candidate[one]
        self.ratio[one], self.ratio[other] = self.ratio[other], self.ratio[one]
        self.size[one], self.size[other] = self.size[other], self.size[one]

    def gather(self, first: int, end: int, step: float) -> float:
        """Move the candidates that a dual `step` passes to the front, up to `gathered`.

        Returns how much of the leaving row's infeasibility flipping them all would remove.
        """
        basis, removed = self.basis, 0.0
        self.gathered = first
        for position in range(first, end):
            if self.ratio[position] <= step:
                variable = self.candidate[position]
                removed += self.size[position] * (basis.upper[variable] - basis.lower[variable])
                self.swap(position, self.gathered)
                self.gathered += 1
        self.meter.ticks += 2 * (end - first)
        return removed

    def choose_column(self, count: int, slope: float) -> int:
        """The entering variable, or -1. The first `flip_count` candidates change bounds.

        Breakpoints are passed in Harris's groups while the dual objective still rises. Among
        many, steps that grow fourfold first set aside those that cannot be reached.
        """
        first, coarse = 0, True
        floor, rest = 0.0, slope
        while first < count:
            step = 1e300
            for position in range(first, count):
                if self.ratio[position] < step:
                    step = min(step, self.ratio[position] + DUAL_TOLERANCE / self.size[position])
            if coarse:
                floor = 4.0 * max(floor, abs(step))
                step = floor
            removed = self.gather(first, count, step)
            if self.gathered == first:
                return -1  # only a NaN does this
            if rest - removed > PRIMAL_TOLERANCE:
                first, rest = self.gathered, rest - removed
            elif coarse:
                count, coarse = self.gathered, False
            else:
                best = first
                for position in range(first, self.gathered):
                    if self.size[position] > self.size[best]:
                        best = position
                self.flip_count = first
                return self.candidate[best]
        return -1

    def flip(self) -> None:
        basis = self.basis
        basis.clear(basis.work)
        for position in range(self.flip_count):
            variable = self.candidate[position]
            low, high, old = basis.lower[variable], basis.upper[variable], basis.x[variable]
            basis.x[variable] = high if old == low else low
            basis.add_column(variable, basis.x[variable] - old, basis.work)
            basis.objective += basis.cost[variable] * (basis.x[variable] - old)
        basis.move_basics()

    def pivot(self, row: int, entering: int, sign: float) -> bool:
        """Exchange two variables. False if the factors have become too inexact for that."""
        basis, column, edge, head = self.basis, self.column, self.edge, self.basis.factor.head
        leaving = head[row]
        basis.clear(column)
        basis.add_column(entering, 1.0, column)
        basis.factor.solve(column)
        pivot = column[row]
        error = abs(sign * pivot - self.alpha[entering])
        if abs(pivot) < TINY or (error > 1e-6 * abs(pivot) and basis.factor.updates.count):
            return False

        dual_step = basis.reduced[entering] / self.alpha[entering]
        if dual_step < 0.0:  # within the tolerance: shift the cost, so as not to step back
            basis.cost[entering] -= basis.reduced[entering]
            basis.objective -= basis.reduced[entering] * basis.x[entering]
            basis.reduced[entering] = dual_step = 0.0
        if self.flip_count:
            self.flip()
        bound = basis.upper[leaving] if sign > 0.0 else basis.lower[leaving]
        step = (basis.x[leaving] - bound) / pivot
        basis.objective += basis.reduced[entering] * step
        for position in range(self.touched_count):
            variable = self.touched[position]
            basis.reduced[variable] -= dual_step * self.alpha[variable]
        basis.reduced[entering], basis.reduced[leaving] = 0.0, -sign * dual_step

        weight, length = 0.0, 0
        for position in range(basis.height):
            other = basis.active[position]
            edge[other] = sign * self.ray[other]
            weight += edge[other] * edge[other]
            self.support[length] = other
            length += abs(column[other]) > TINY
        basis.factor.solve(edge)
        for position in range(length):
            other = self.support[position]
            variable, ratio = head[other], column[other] / pivot
            basis.x[variable] -= step * column[other]
            change = ratio * (ratio * weight - 2.0 * edge[other])
            basis.weight[variable] = max(basis.weight[variable] + change, 1e-4)
        basis.weight[entering] = max(weight / (pivot * pivot), 1e-4)
        basis.x[entering] += step
        basis.x[leaving] = bound
        basis.basic[entering], basis.basic[leaving], head[row] = 1, 0, entering
        basis.factor.replace(row, column, self.support, length)
        self.meter.ticks += 2 * basis.height + 8 * length
        return True
