# cython: annotation_typing=False, infer_types=True, cdivision=True, auto_pickle=False
"""A basic solution of the linear relaxation, in floating point. Nothing here is trusted.

The active rows read  scale * (row . x) + slack = 0.  Every variable has two finite bounds, slacks
too, so any basis becomes dual feasible once each nonbasic variable sits at the bound that its
reduced cost prefers. That is why the dual simplex method needs no first phase, and can go on from
wherever it stands after bounds or rows have changed.
"""

from __future__ import annotations

from optbase.lp.domain import Domain
from optbase.lp.factor import Factor
from optbase.lp.sparse import Rows, Vectors
from optbase.memory import Arena, Meter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.memory import Reals

DUAL_TOLERANCE = 1e-9
VIOLATION = 1e-6


class Basis:
    """`objective * unit` is the cost of `x`. Reduced costs are kept for `free` variables only.

    `age[row]` is 0 for an inactive row, else 1 plus the solves since it was last tight.
    `weight[variable]` is the squared length of a basic variable's row of the inverse.
    `salt`, from 0 to 1, varies which of several optima is found.
    """

    def __init__(self, rows: Rows, meter: Meter, salt: float) -> None:
        self.rows, self.meter, self.salt = rows, meter, salt
        self.width, self.height = rows.width, 0
        count = rows.width + rows.row_room
        self.factor = Factor(rows, meter)
        self.columns, self.scratch = Vectors(rows.width), Vectors(rows.row_room)
        self.arena = arena = Arena()
        self.active, self.age = arena.indices(rows.row_room), arena.indices(rows.row_room)
        self.basic, self.free = arena.indices(count), arena.indices(count)
        self.x, self.lower, self.upper = arena.reals(count), arena.reals(count), arena.reals(count)
        self.cost, self.reduced = arena.reals(count), arena.reals(count)
        self.weight, self.work = arena.reals(count), arena.reals(rows.row_room)
        self.saved, self.saved_marks = arena.reals(5 * count), arena.indices(count + rows.row_room)
        self.objective = self.saved_objective = 0.0
        self.free_count = self.free_terms = 0
        self.saved_version = self.saved_updates = self.saved_effort = 0
        for column in range(self.width):
            self.upper[column] = 1.0
        self.set_costs()
        self.meter.ticks += 100 * count

    def set_costs(self) -> None:
        rows = self.rows
        # The mean cost, unless tolerances would then hide whole units that a double can still see.
        self.unit = min(rows.norm[0] / (rows.start[1] + 1.0), max(1e5, 2e-7 / rows.scale[0]))
        for variable in range(self.width + rows.count):
            self.cost[variable] = 0.0
        for entry in range(rows.start[1]):
            self.cost[rows.column[entry]] = rows.coefficient[entry] / self.unit
        # Unequal costs keep ties, and so stalling, away. Together they change little of a unit.
        noise = min(1e-5, 0.05 / self.unit / (min(self.width, rows.count) + 10))
        self.distortion = noise * self.unit * self.width
        for column in range(self.width):
            spread = (0.6180339887498949 * column + self.salt) * column % 1.0
            self.cost[column] += noise * (0.5 + 0.5 * spread)

    def replace_costs(self, costs: dict[int, float] | None) -> None:
        """Give variables these costs, or with None the objective's again."""
        if costs is None:
            self.set_costs()
        else:
            for variable, cost in costs.items():
                self.cost[variable] = cost
        self.refresh()

    def duals(self) -> list[tuple[int, float]]:
        """(row, multiplier of the scaled row), where that is not 0."""
        self.compute_duals()
        found = []
        for position in range(self.height):
            row = self.active[position]
            if 0.0 < abs(self.work[row]) < 1e30:
                found.append((row, self.work[row]))
        return found

    def sides(self) -> list[tuple[int, int]]:
        """Each variable that is basic or free, with the sign that its reduced cost should have."""
        found = []
        for position in range(self.height):
            found.append((self.factor.head[self.active[position]], 0))
        for position in range(self.free_count):
            variable = self.free[position]
            if not self.basic[variable]:
                found.append((variable, 1 if self.x[variable] == self.lower[variable] else -1))
        return found

    def activate(self, added: list[int]) -> None:
        """Take inactive rows into the relaxation, their slacks basic."""
        for row in added:
            self.take_in(row)
        self.load_columns()

    def take_in(self, row: int) -> None:
        rows, slack = self.rows, self.width + row
        self.active[self.height] = row
        self.height += 1
        self.lower[slack] = -rows.upper[row] * rows.scale[row]
        self.upper[slack] = -rows.lower[row] * rows.scale[row]
        self.age[row], self.basic[slack] = 1, 1
        self.cost[slack], self.weight[slack] = 0.0, 1.0

    def active_rows(self) -> list[int]:
        return [self.active[position] for position in range(self.height)]

    def deactivate_idle(self, age: int) -> list[int]:
        """Age the rows, and drop those loose for more than `age` calls if they are many."""
        idle = []
        for position in range(self.height):
            row = self.active[position]
            slack = self.width + row
            loose = self.basic[slack] and self.lower[slack] < self.upper[slack]
            self.age[row] = self.age[row] + 1 if loose else 1
            if self.age[row] > age + 1:
                idle.append(row)
        self.meter.ticks += 3 * self.height
        if not idle or (age and 8 * len(idle) < self.height + 40):
            return []
        kept = 0
        for position in range(self.height):
            row = self.active[position]
            if self.age[row] > age + 1:
                self.age[row] = 0
            else:
                self.active[kept] = row
                kept += 1
        self.height = kept
        self.load_columns()
        return idle

    def violated(self, candidates: list[int]) -> list[tuple[float, int]]:
        """(-violation, row) for each of these rows that `x` does not meet."""
        rows, found = self.rows, []
        for row in candidates:
            activity = rows.activity(row, self.x)
            excess = max(rows.lower[row] - activity, activity - rows.upper[row]) * rows.scale[row]
            self.meter.ticks += 8 + rows.start[row + 1] - rows.start[row]
            if excess > VIOLATION:
                found.append((-excess, row))
        return found

    def load_columns(self) -> None:
        rows, scratch = self.rows, self.scratch
        scratch.truncate(0)
        for position in range(self.height):
            row = self.active[position]
            for entry in range(rows.start[row], rows.start[row + 1]):
                scratch.push(rows.column[entry], rows.coefficient[entry] * rows.scale[row])
            scratch.close(row)
        self.columns.transpose(scratch, self.width)
        self.meter.ticks += 6 * scratch.size + 2 * self.width
        self.refresh()

    def clear(self, vector: Reals) -> None:
        for row in range(self.rows.count):
            vector[row] = 0.0
        self.meter.ticks += self.rows.count >> 3

    def add_column(self, variable: int, factor: float, vector: Reals) -> None:
        if variable < self.width:
            self.meter.ticks += 5 + self.columns.add_to(variable, factor, vector)
        else:
            vector[variable - self.width] += factor

    def compute_duals(self) -> None:
        """Leave the multiplier of each row in `work`."""
        self.clear(self.work)
        for position in range(self.height):
            row = self.active[position]
            self.work[row] = self.cost[self.factor.head[row]]
        self.factor.solve_transposed(self.work)

    def price(self, variable: int) -> None:
        """Set a reduced cost from the duals in `work`."""
        if self.basic[variable]:
            self.reduced[variable] = 0.0
        elif variable < self.width:
            self.reduced[variable] = self.cost[variable] - self.columns.dot(variable, self.work)
        else:
            self.reduced[variable] = self.cost[variable] - self.work[variable - self.width]

    def list_free(self) -> None:
        count = terms = 0
        for column in range(self.width):
            if self.lower[column] < self.upper[column]:
                self.free[count] = column
                count += 1
                terms += 2 + self.columns.start[column + 1] - self.columns.start[column]
        for position in range(self.height):
            slack = self.width + self.active[position]
            if self.lower[slack] < self.upper[slack]:
                self.free[count] = slack
                count += 1
        self.free_count, self.free_terms = count, terms
        self.meter.ticks += self.width + self.height

    def refresh(self) -> None:
        """Factorise the basis and compute everything anew from it."""
        self.factor.factorise(self.active, self.height, self.basic)
        self.list_free()
        self.compute_duals()
        for position in range(self.free_count):
            self.price(self.free[position])
        self.clear(self.work)
        self.objective = 0.0
        for position in range(self.width + self.height):
            variable = position
            if position >= self.width:
                variable = self.width + self.active[position - self.width]
            if self.basic[variable]:
                self.x[variable] = 0.0
                continue
            reduced = self.reduced[variable]
            stays = self.x[variable] == self.upper[variable] and reduced <= 10 * DUAL_TOLERANCE
            high = stays or reduced < -10 * DUAL_TOLERANCE
            self.x[variable] = self.upper[variable] if high else self.lower[variable]
            if self.x[variable] != 0.0:
                self.add_column(variable, self.x[variable], self.work)
                self.objective += self.cost[variable] * self.x[variable]
        self.move_basics()
        self.meter.ticks += self.free_terms + 3 * (self.width + self.height)

    def move_basics(self) -> None:
        """Make up for moves of nonbasic variables, whose effect on the rows is in `work`."""
        self.factor.solve(self.work)
        change = 0.0
        for position in range(self.height):
            row = self.active[position]
            self.x[self.factor.head[row]] -= self.work[row]
            change += self.cost[self.factor.head[row]] * self.work[row]
        self.objective -= change
        self.meter.ticks += 2 * self.height

    def follow(self, domain: Domain) -> None:
        """Take the bounds of the columns from `domain`."""
        priced = False
        for column in range(self.width):
            if domain.value[column] < 0 and self.lower[column] == self.upper[column]:
                if not priced:
                    self.compute_duals()
                    priced = True
                self.price(column)
                self.meter.ticks += 15
        self.clear(self.work)
        for column in range(self.width):
            value = domain.value[column]
            if value >= 0:
                self.lower[column] = self.upper[column] = value
            elif self.lower[column] == self.upper[column]:
                self.lower[column], self.upper[column] = 0.0, 1.0
                value = self.reduced[column] < 0.0
            else:
                continue
            step = value - self.x[column]
            if step != 0.0 and not self.basic[column]:
                self.add_column(column, step, self.work)
                self.objective += self.cost[column] * step
                self.x[column] = value
        self.move_basics()
        self.list_free()
        self.meter.ticks += 3 * self.width

    def save(self) -> None:
        """Remember this state, for as long as the active rows stay the same."""
        count = self.width + self.rows.count
        for variable in range(count):
            self.saved_marks[variable] = self.basic[variable]
            self.saved[variable] = self.x[variable]
            self.saved[count + variable] = self.reduced[variable]
            self.saved[2 * count + variable] = self.weight[variable]
            self.saved[3 * count + variable] = self.lower[variable]
            self.saved[4 * count + variable] = self.upper[variable]
        for row in range(self.rows.count):
            self.saved_marks[count + row] = self.factor.head[row]
        self.saved_objective, self.saved_effort = self.objective, self.factor.update_effort
        self.saved_version, self.saved_updates = self.factor.version, self.factor.updates.count
        self.meter.ticks += 3 * count

    def restore(self) -> None:
        count = self.width + self.rows.count
        for variable in range(count):
            self.basic[variable] = self.saved_marks[variable]
            self.x[variable] = self.saved[variable]
            self.reduced[variable] = self.saved[count + variable]
            self.weight[variable] = self.saved[2 * count + variable]
            self.lower[variable] = self.saved[3 * count + variable]
            self.upper[variable] = self.saved[4 * count + variable]
        self.meter.ticks += 3 * count
        if self.factor.version != self.saved_version:
            self.refresh()
            self.save()
            return
        for row in range(self.rows.count):
            self.factor.head[row] = self.saved_marks[count + row]
        self.factor.updates.truncate(self.saved_updates)
        self.objective, self.factor.update_effort = self.saved_objective, self.saved_effort
        self.list_free()

    def snapshot(self) -> bytes:
        """The basic columns and the rows with nonbasic slacks, which are as many, for `resume`."""
        arena = Arena()
        variables = arena.indices(2 * self.height)
        count = 0
        for position in range(self.height):
            row = self.active[position]
            if self.factor.head[row] < self.width:
                variables[count] = self.factor.head[row]
                count += 1
            if not self.basic[self.width + row]:
                variables[count] = self.width + row
                count += 1
        self.meter.ticks += 100 + 3 * self.height
        return bytes(arena.blocks[0][: 4 * count])

    def resume(self, snapshot: bytes) -> list[int]:
        """Go back to an earlier basis. Returns the rows that this has made active."""
        for column in range(self.width):
            self.basic[column] = 0
        for position in range(self.height):
            self.basic[self.width + self.active[position]] = 1
        added = []
        for variable in memoryview(snapshot).cast("i"):
            if variable >= self.width and not self.age[variable - self.width]:
                added.append(variable - self.width)
                self.take_in(variable - self.width)
            self.basic[variable] = variable < self.width
            self.weight[variable] = max(self.weight[variable], 1.0)
        self.meter.ticks += 200 + 5 * len(snapshot)
        if added:
            self.load_columns()
        else:
            self.refresh()
        return added

    def agrees(self, domain: Domain) -> bool:
        """Whether `x` lies in `domain`."""
        self.meter.ticks += 2 * self.width
        for column in range(self.width):
            if domain.value[column] >= 0 and abs(self.x[column] - domain.value[column]) > VIOLATION:
                return False
        return True

    def point(self, domain: Domain) -> list[float]:
        """`x`, moved into `domain`."""
        self.meter.ticks += 15 * self.width
        point = []
        for column in range(self.width):
            x = self.x[column] if domain.value[column] < 0 else 1.0 * domain.value[column]
            point.append(min(x, 1.0) if x > 0.0 else 0.0)
        return point

    def fractional(self, domain: Domain) -> list[tuple[int, float]]:
        """(column, value) for each free column that is neither 0 nor 1."""
        found = []
        for position in range(self.height):
            column = self.factor.head[self.active[position]]
            free = column < self.width and domain.value[column] < 0
            if free and VIOLATION < self.x[column] < 1.0 - VIOLATION:
                found.append((column, self.x[column]))
        self.meter.ticks += 2 * self.height + 50 * len(found)
        return found
