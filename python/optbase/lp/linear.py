"""The linear relaxation of a reduced problem, under a partial assignment."""

from __future__ import annotations

from optbase.lp.basis import Basis
from optbase.lp.certificate import Certificate
from optbase.lp.domain import Domain
from optbase.lp.expansions import Slacks, find_numbers
from optbase.lp.memory import Meter
from optbase.lp.narrowing import PLAIN_SUM_BITS, Narrowing
from optbase.lp.refinement import Refinement
from optbase.lp.simplex import ABOVE_LIMIT, INFEASIBLE, OPTIMAL, UNFINISHED, Simplex
from optbase.lp.sparse import Rows
from optbase.relaxation.knowledge import TooLargeError
from optbase.relaxation.reduction import shortfall

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from optbase.relaxation.knowledge import Knowledge, Steps
    from optbase.relaxation.reduction import Reduced, TightRow

INFINITY = float("inf")
SLICE = 16  # pivots between two reports of work
MAX_HEIGHT = 6000  # active rows
TIE_BITS = 32
IDLE = 20  # solves after which a loose row may leave


def fits(problem: Reduced) -> bool:
    """Whether the rows that are always active are few enough."""
    return sum([row[2] == row[3] for row in problem.rows]) <= MAX_HEIGHT


def stand_in(rows: list[TightRow]) -> TightRow | None:
    """The inequality that best serves as the objective of a problem without one."""
    weighted = [row for row in rows if row[3] == sum(row[1]) > row[2] > 1]
    return max(weighted, key=lambda row: len(row[0]) * min(2, max(row[1])), default=None)


class Linear:
    """Column j is the literal `columns[j]` of the problem; its own literals are 2 * j + value.

    Rows from `first_cut` on are cuts. Rows in `waiting` join the basis once they are violated.
    After `solve` has returned True, `bound` is a proved least cost, and `fractional` lists the
    columns to branch on. It and `allowance` speak of the narrowed costs.
    """

    def __init__(self, known: Knowledge, problem: Reduced, cuts: list[TightRow]) -> None:
        self.known, self.problem = known, problem
        self.meter = Meter()
        costs, rows = problem.costs, problem.rows
        self.goal = None if costs else stand_in(rows)
        self.exact_allowance = sum(costs.values())
        if self.goal:
            costs, self.exact_allowance = shortfall(self.goal)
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
        self.costs = list(costs.values())
        self.objective = Narrowing(self.costs)
        self.allowance = self.objective.at_most(self.exact_allowance)
        self.append(list(costs), self.objective.weights, 0, self.allowance)
        self.wide: list[tuple[list[tuple[int, int]], int]] = []  # rows that have lost low bits
        self.waiting = [self.append_narrowed(row) for row in rows]
        equalities = [row for row in self.waiting if self.rows.is_equality(row)]
        self.waiting = [row for row in self.waiting if not self.rows.is_equality(row)]
        self.domain = Domain(self.rows, self.meter)
        self.first_cut = self.rows.count
        self.basis = Basis(self.rows, self.meter)
        self.simplex, self.certificate = Simplex(self.basis), Certificate(self.basis)
        self.waiting += [self.append(*cut) for cut in cuts]
        self.basis.activate(equalities)
        self.bound = self.work = 0
        self.refined = False  # whether the basis has the costs of a refinement
        self.fractional: list[tuple[int, float]] = []
        self.meter.ticks += 120 * terms + 500 * len(rows) + 200 * width + self.rows.term_room

    def append(
        self, literals: Sequence[int], weights: Sequence[int], lower: int, upper: int
    ) -> int:
        terms = [(w, self.code[each]) for each, w in zip(literals, weights, strict=True) if w]
        return self.rows.append(terms, lower, upper)

    def append_narrowed(self, row: TightRow) -> int:
        literals, weights, lower, upper = row
        if not sum(weights) >> PLAIN_SUM_BITS:
            return self.append(*row)
        narrow = Narrowing(weights)
        self.meter.ticks += 2000 + 200 * len(weights)
        if narrow.lossy:
            terms = sorted(zip(weights, map(self.code.__getitem__, literals), strict=True))[::-1]
            self.wide.append((terms, narrow.most - lower))
            self.wide.append(([(weight, code ^ 1) for weight, code in terms], upper))
        lower, upper = narrow.at_least(lower), narrow.at_most(upper)
        if lower > upper:
            return self.append((), (), 1, 0)
        return self.append(literals, narrow.weights, lower, upper)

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
        if allowance < self.exact_allowance and not self.goal:
            self.exact_allowance, self.allowance = allowance, self.objective.at_most(allowance)
            self.domain.limit(self.allowance)
        return self.domain.propagate()

    def solve(self, pivots: int) -> Steps[bool]:
        """Solve, fix columns and offer any solution. False if the domain holds no wanted one.

        If the pivots run out or floating point fails, the result is weaker and still true.
        """
        alive = yield from self.settle(pivots)
        self.restore_costs()
        return alive

    def restore_costs(self) -> None:
        if self.refined:
            self.basis.replace_costs(None)
            self.refined = False

    def settle(self, pivots: int) -> Steps[bool]:
        basis, domain, certificate = self.basis, self.domain, self.certificate
        end = self.simplex.pivots + pivots
        self.waiting += basis.deactivate_idle(IDLE)
        while self.update_allowance():
            self.restore_costs()
            status = yield from self.run_simplex(end)
            if status is None:
                return False
            size = domain.size
            if not certificate.fix(domain):
                return False
            self.bound = certificate.bound()
            if status == OPTIMAL and self.activate_violated():
                continue
            if status == OPTIMAL and self.is_tie() and basis.agrees(domain):
                self.refined = True
                implied = yield from Refinement(self).solve(self.exact_allowance)
                if implied is None or not all(map(domain.assume, implied)):
                    return False
                if self.activate_violated():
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
            size = domain.size
            if not all(self.propagate_exactly(*side) for side in self.wide):
                return False
            if domain.size == size:
                self.fractional = [(domain.dearest_free(), 0.5)]
                return size < len(self.columns)  # else the one assignment left has been offered
        return False

    def is_tie(self) -> bool:
        """Whether the bound is nearer to the cutoff than floating point can tell."""
        return self.allowance - self.bound < self.objective.narrow_most >> TIE_BITS

    def propagate_exactly(self, terms: list[tuple[int, int]], slack: int) -> bool:
        """Keep the weight of the false literals within `slack`. False if that is too late."""
        domain = self.domain
        self.meter.ticks += 50 * len(terms)
        slack -= sum([weight for weight, code in terms if domain.is_true(code ^ 1)])
        forced = [code for weight, code in terms if weight > slack and domain.is_free(code >> 1)]
        return slack >= 0 and all(map(domain.assume, forced))

    def run_simplex(self, end: int) -> Steps[int | None]:
        """The status, with `certificate` made from the duals. None if the domain is refuted."""
        self.basis.follow(self.domain)
        limit = self.limit()
        while True:
            status = self.simplex.solve(limit, SLICE, False)
            self.meter.ticks += 1500
            yield self.spent()
            if self.basis.factor.filled_in or self.basis.height > MAX_HEIGHT:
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
            self.certificate.from_ray(self.simplex)
        else:
            self.certificate.from_duals()
        return self.certificate.refutes(self.domain)

    def activate_violated(self) -> bool:
        violated = self.basis.violated(self.waiting)
        if violated:
            violated.sort()
            added = [row for _, row in violated[: 200 + self.basis.height // 2]]
            self.basis.activate(added)
            self.stop_waiting(added)
        return bool(violated)

    def resume(self, snapshot: bytes) -> None:
        self.stop_waiting(self.basis.resume(snapshot))

    def stop_waiting(self, rows: list[int]) -> None:
        if rows:
            active = set(rows)
            self.waiting = [row for row in self.waiting if row not in active]
            self.meter.ticks += 15 * len(self.waiting) + 100 * len(rows)

    def offer(self, point: list[float]) -> bool:
        """Round a point, its numbers as numbers, and see if that is a wanted solution.

        A point that is whole is offered as it is.
        """
        self.meter.ticks += 60 * len(point) + 100 * len(self.bits)
        for bits in self.numbers:
            values = [point[bit >> 1] if bit & 1 else 1.0 - point[bit >> 1] for bit in bits]
            number = (
                sum([round(x * 2**30) << place for place, x in enumerate(values)]) + 2**29 >> 30
            )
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
