"""The linear relaxation of a reduced problem, under a partial assignment."""

from __future__ import annotations

from optbase.relaxation.basis import Basis
from optbase.relaxation.domain import Domain
from optbase.relaxation.integers import Slacks, find_numbers
from optbase.relaxation.knowledge import TooLargeError
from optbase.relaxation.memory import Meter
from optbase.relaxation.proof import Proof
from optbase.relaxation.reduction import shortfall
from optbase.relaxation.simplex import ABOVE_LIMIT, INFEASIBLE, OPTIMAL, UNFINISHED, Simplex
from optbase.relaxation.sparse import Rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from optbase.relaxation.knowledge import Knowledge, Steps
    from optbase.relaxation.reduction import Reduced, TightRow

WIDEST = 1 << 52  # sum of a row's weights; doubles cannot guide beyond it
INFINITY = float("inf")
SLICE = 16  # pivots between two reports of work
MAX_SLICE_WORK = 30_000_000
MAX_HEIGHT = 6000  # active rows
IDLE = 20  # solves after which a loose row may leave


def fits(problem: Reduced) -> bool:
    """Whether the numbers are narrow enough, and the rows that are always active few enough."""
    if sum([row[2] == row[3] for row in problem.rows]) > MAX_HEIGHT:
        return False
    sums = [sum(row[1]) for row in problem.rows]
    return max([sum(problem.costs.values()), *sums]) < WIDEST


def stand_in(rows: list[TightRow]) -> TightRow | None:
    """The inequality that best serves as the objective of a problem without one."""
    weighted = [row for row in rows if row[3] == sum(row[1]) > row[2] > 1]
    return max(weighted, key=lambda row: len(row[0]) * min(2, max(row[1])), default=None)


class Linear:
    """Column j is the literal `columns[j]` of the problem; its own literals are 2 * j + value.

    Rows from `first_cut` on are cuts. Rows in `waiting` join the basis once they are violated.
    After `solve` has returned True, `bound` is a proved least cost, and `fractional` lists the
    columns to branch on.
    """

    def __init__(self, known: Knowledge, problem: Reduced, cuts: list[TightRow]) -> None:
        self.known, self.problem = known, problem
        self.meter = Meter()
        costs, rows = problem.costs, problem.rows
        self.goal = None if costs else stand_in(rows)
        self.allowance = sum(costs.values())
        if self.goal:
            costs, self.allowance = shortfall(self.goal)
            rows = [row for row in rows if row is not self.goal]
        self.slacks = Slacks(rows, costs)
        rows = self.slacks.rows
        used = {abs(literal) for row in rows for literal in row[0]}
        self.columns = [*costs, *sorted(used - {abs(literal) for literal in costs})]
        self.code = {}
        for column, literal in enumerate(self.columns):
            self.code[-literal], self.code[literal] = 2 * column, 2 * column + 1
        cuts = [cut for cut in cuts if all(literal in self.code for literal in cut[0])]
        self.numbers = [[self.code[bit] for bit in bits] for bits in find_numbers(rows, costs)]
        self.bits = {bit >> 1 for bits in self.numbers for bit in bits}
        width, terms = len(self.columns), len(costs) + sum([len(row[0]) for row in rows + cuts])
        room = 1 + len(rows) + len(cuts) + min(2000, 50 + 10 * width)
        self.rows = Rows(width, room, 2 * terms + min(400_000, 20 * width * width))
        self.append((list(costs), list(costs.values()), 0, self.allowance))
        for row in rows:
            self.append(row)
        self.domain = Domain(self.rows, self.meter)
        self.first_cut = self.rows.count
        self.basis = Basis(self.rows, self.meter)
        self.simplex, self.proof = Simplex(self.basis), Proof(self.basis)
        self.waiting = [number for number, row in enumerate(rows, 1) if row[2] < row[3]]
        equalities = [number for number, row in enumerate(rows, 1) if row[2] == row[3]]
        self.waiting += [self.append(cut) for cut in cuts]
        self.basis.activate(equalities)
        self.bound = self.work = 0
        self.fractional: list[tuple[int, float]] = []
        self.meter.ticks += 120 * terms + 500 * len(rows) + 200 * width + self.rows.term_room

    def append(self, row: TightRow) -> int:
        literals, weights, lower, upper = row
        terms = [(weight, self.code[each]) for each, weight in zip(literals, weights, strict=True)]
        return self.rows.append(terms, lower, upper)

    def decode(self, codes: Iterable[int]) -> list[int]:
        """The problem's literals for ours."""
        return [self.columns[code >> 1] * (1 if code & 1 else -1) for code in codes]

    def spent(self) -> int:
        work = self.meter.take()
        self.work += work
        return work

    def update_allowance(self) -> bool:
        """Follow the cutoff. False if the domain then holds no wanted solution."""
        allowance = max(-1, self.problem.allowance(self.known.cutoff))
        if allowance < self.allowance and not self.goal:
            self.allowance = allowance
            self.domain.limit(allowance)
        return self.domain.propagate()

    def solve(self, pivots: int) -> Steps[bool]:
        """Solve, fix columns and offer any solution. False if the domain holds no wanted one.

        If the pivots run out or floating point fails, the result is weaker and still true.
        """
        basis, domain, proof = self.basis, self.domain, self.proof
        end = self.simplex.pivots + pivots
        self.waiting += basis.deactivate_idle(IDLE)
        while self.update_allowance():
            status = yield from self.run_simplex(end)
            if status is None:
                return False
            size = domain.size
            if not proof.fix(domain):
                return False
            self.bound = proof.bound()
            if status == OPTIMAL and self.activate_violated():
                continue
            if status == OPTIMAL and domain.size > size and not basis.agrees(domain):
                continue
            fractional = basis.fractional(domain)
            self.fractional = [pair for pair in fractional if pair[0] not in self.bits]
            if self.fractional:
                return True
            if self.offer(basis.point(domain)):
                yield self.spent()
                continue
            self.fractional = fractional
            if fractional:
                return True
            column = domain.dearest_free()
            self.fractional = [(column, 0.5)]
            return column >= 0
        return False

    def run_simplex(self, end: int) -> Steps[int | None]:
        """The status, with `proof` made from the duals. None if the domain is refuted."""
        self.basis.follow(self.domain)
        limit = self.limit()
        while True:
            status = self.simplex.solve(limit, SLICE, False)
            self.meter.ticks += 1500
            work = self.spent()
            yield work
            if work > MAX_SLICE_WORK or self.basis.height > MAX_HEIGHT:
                raise TooLargeError
            if status == UNFINISHED and self.simplex.pivots < end:
                continue
            if status == INFEASIBLE and self.refuted(status):
                return None
            if self.refuted(OPTIMAL):
                return None
            if status != ABOVE_LIMIT:
                return status
            limit = INFINITY

    def limit(self) -> float:
        return self.allowance * (1 + 1e-12) + self.basis.distortion + 1e-6

    def refuted(self, status: int) -> bool:
        """Whether what the simplex method ended with proves that the domain can be dropped."""
        if status == INFEASIBLE:
            self.proof.from_ray(self.simplex)
        else:
            self.proof.from_duals()
        return self.proof.refutes(self.domain)

    def activate_violated(self) -> bool:
        violated = self.basis.violated(self.waiting)
        if violated:
            violated.sort()
            added = [row for _, row in violated[: 200 + self.basis.height // 2]]
            self.basis.activate(added)
            self.stop_waiting(added)
        return bool(violated)

    def resume(self, snapshot: bytearray) -> None:
        self.stop_waiting(self.basis.resume(snapshot))

    def stop_waiting(self, rows: list[int]) -> None:
        if rows:
            active = set(rows)
            self.waiting = [row for row in self.waiting if row not in active]
            self.meter.ticks += 15 * len(self.waiting) + 100 * len(rows)

    def offer(self, point: list[float]) -> bool:
        """Round a point, its numbers as numbers, and see if that is a wanted solution."""
        self.meter.ticks += 60 * len(point) + 100 * len(self.bits)
        for bits in self.numbers:
            values = [point[bit >> 1] if bit & 1 else 1.0 - point[bit >> 1] for bit in bits]
            number = round(sum([value * 2.0**place for place, value in enumerate(values)]))
            for place, bit in enumerate(bits):
                point[bit >> 1] = float(number >> place & 1 == bit & 1)
        literals = [each if x > 0.5 else -each for each, x in zip(self.columns, point, strict=True)]
        if self.slacks.removed:
            literals += self.slacks.extend(set(literals))
            self.meter.ticks += 100 * len(literals)
        return self.known.offer(literals)

    def settled(self) -> list[int]:
        """The literals of free columns that are true in the relaxation's optimum."""
        point = self.basis.point(self.domain)
        self.meter.ticks += 100 * len(point)
        whole = [j for j, x in enumerate(point) if abs(x - 0.5) > 0.4999 and j not in self.bits]
        return [2 * j + (point[j] > 0.5) for j in whole if self.domain.is_free(j)]

    def trial(self, literal: int, pivots: int) -> float | None:
        """Estimate the cost with `literal` true, then go back to the saved basis.

        None if it is proved that no wanted solution has it.
        """
        size = self.domain.size
        cost = None
        if self.domain.assume(literal):
            self.basis.follow(self.domain)
            status = self.simplex.solve(self.limit(), pivots, True)
            if status in (OPTIMAL, UNFINISHED) or not self.refuted(status):
                cost = self.cost()
            self.basis.restore()
        self.domain.undo(size)
        self.meter.ticks += 700
        return cost

    def cost(self) -> float:
        return self.basis.objective * self.basis.unit
