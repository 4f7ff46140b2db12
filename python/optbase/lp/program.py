"""The linear relaxation of the residual problem, under a partial assignment."""

from __future__ import annotations

from optbase.lp import OutOfRoomError
from optbase.lp.basis import Basis
from optbase.lp.certificate import Certificate
from optbase.lp.domain import Domain
from optbase.lp.refinement import SCALE_BITS, Refinement
from optbase.lp.simplex import ABOVE_LIMIT, INFEASIBLE, OPTIMAL, UNFINISHED, Simplex
from optbase.memory import Meter
from optbase.tuning import IDLE_SOLVES, MOST_ACTIVE_ROWS, PIVOTS_IN_A_STEP, TIE_BITS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.formulation import Formulation
    from optbase.lp.residual import Range
    from optbase.lp.sparse import Rows
    from optbase.portfolio.shared import Shared
    from optbase.proof.linear.sides import Sides
    from optbase.proof.linear.trail import Trail
    from optbase.searches.search import Steps

INFINITY = float("inf")


class LinearProgram:
    """Rows from `first_cut` on are cuts. Rows in `waiting` join the basis once they are violated.

    After `solve` has returned True, `bound` is a proved least cost, and `fractional` lists the
    columns to branch on. It and `allowance` speak of the narrowed costs.

    Under a proof, `sides` has the steps of the rows. `trail` then follows why the domain shrinks or
    is refuted, but not in a dive, which proves nothing.
    """

    def __init__(
        self, shared: Shared, form: Formulation, cuts: list[Range], sides: Sides | None = None
    ) -> None:
        self.shared, self.form, self.sides = shared, form, sides
        self.rows: Rows = form.rows
        self.meter = Meter()
        self.exact_allowance = form.allowance
        self.allowance = form.objective.at_most(form.allowance)
        self.first_cut = self.rows.count
        self.domain = Domain(self.rows, self.meter)
        self.basis: Basis = Basis(self.rows, self.meter, shared.seed * 40503 % 65521 / 65521)
        self.simplex: Simplex = Simplex(self.basis)
        self.certificate = Certificate(self.basis, form.has_proof)
        given = range(1, self.first_cut)
        self.waiting = [row for row in given if not self.rows.is_equality(row)]
        usable = [at for at, cut in enumerate(cuts) if all(map(form.code.__contains__, cut[0]))]
        self.waiting += [form.append(*cuts[at]) for at in usable]
        self.trail: Trail | None = None
        if sides is not None:
            from optbase.proof.linear import trail

            sides.cuts = dict(enumerate(usable, self.first_cut))
            self.trail = trail.Trail(sides, self.domain)
        self.basis.activate([row for row in given if self.rows.is_equality(row)])
        self.meter.ticks += 50 * len(given) + 150 * sum([len(cut[0]) for cut in cuts])
        self.bound: int = 0
        self.work = 0
        self.fractional: list[tuple[int, float]] = []
        self.at_root = True  # whether the domain holds for all improving solutions
        self.reported = 0  # literals of the domain
        self.refined = False  # whether the basis has the costs of a refinement

    def spent(self) -> int:
        work = self.meter.take()
        self.work += work
        self.shared.tally.propagations += self.domain.propagations
        self.domain.propagations = 0
        return work

    def conclude(self, alive: bool) -> bool:
        """After the domain has shrunk or been refuted: report new literals of the root."""
        if alive and self.at_root and self.reported < self.domain.size:
            if self.trail:
                self.trail.reasons()
            self.meter.ticks += 300 * (self.domain.size - self.reported)
            for literal in self.form.decode(self.domain.since(self.reported)):
                if not self.shared.settled:
                    self.shared.fix(literal)
            self.reported = self.domain.size
            if self.trail:
                self.trail.take_root()
        return alive

    def report_bound(self, cost: int, certificate: Certificate | None = None) -> None:
        """No improving solution costs less. A proof takes only the bounds of certificates."""
        if self.form.goal or (value := self.form.value(cost)) <= self.shared.lower_bound:
            return
        if not self.trail:
            self.shared.raise_bound(value)
        elif certificate:
            self.shared.raise_bound(value, self.trail.bound(certificate, cost))

    def fix(self, certificate: Certificate) -> bool:
        """By reduced costs. False if the domain then holds no improving solution."""
        size = self.domain.size
        alive = certificate.fix(self.domain)
        if self.trail and (self.domain.size > size or not alive):
            self.trail.add(certificate.sides(), size)
        return self.conclude(alive)

    def undo(self, size: int) -> None:
        """Free all but the first `size` literals of the domain."""
        self.domain.undo(size)
        if self.trail:
            self.trail.undo(size)

    def follow_cutoff(self) -> bool:
        """False if the domain then holds no improving solution."""
        allowance = max(-1, self.form.residual.allowance(self.shared.cutoff))
        if allowance < self.exact_allowance and not self.form.goal:
            self.exact_allowance, self.allowance = allowance, self.form.objective.at_most(allowance)
            self.domain.limit(self.allowance)
            if self.sides is not None:
                self.sides.pop(1, 0)
        return self.conclude(self.domain.propagate())

    def solve(self, pivots: int) -> Steps[bool]:
        """Solve, fix columns and offer any solution. False if the domain holds no improving one.

        If the pivots run out or floating point fails, the result is weaker and still true.
        """
        alive = yield from self.settle(self.simplex.pivots + pivots)
        self.restore_costs()
        return alive

    def restore_costs(self) -> None:
        if self.refined:
            self.basis.replace_costs(None)
            self.refined = False

    def settle(self, end: int) -> Steps[bool]:
        basis, domain, certificate = self.basis, self.domain, self.certificate
        self.waiting += basis.deactivate_idle(IDLE_SOLVES)
        while self.follow_cutoff():
            self.restore_costs()
            status = yield from self.run_simplex(end)
            size = domain.size
            if status is None or not self.fix(certificate):
                return False
            self.bound = certificate.bound()
            if self.at_root:
                self.report_bound(self.bound, certificate)
            if status == OPTIMAL and self.activate_violated():
                continue
            if status == OPTIMAL and self.is_tie() and basis.agrees(domain):
                if not (yield from self.refine()):
                    return False
                if self.activate_violated():
                    continue
            if status == OPTIMAL and domain.size > size and not basis.agrees(domain):
                continue
            fractional = basis.fractional(domain)
            self.fractional = [pair for pair in fractional if pair[0] not in self.form.bits]
            if self.fractional:
                return True
            improved = self.offer()
            yield self.spent()
            if improved:
                continue
            self.fractional = fractional
            if fractional:
                return True
            size = domain.size
            if not self.conclude(all(self.propagate_exactly(*side) for side in self.form.wide)):
                return False
            if domain.size == size:
                self.fractional = [(domain.dearest_free(), 0.5)]
                if self.trail and size == self.rows.width:
                    self.trail.cite(self.trail.sides.objective(), size)
                return size < self.rows.width  # else the one assignment left has been offered
        return False

    def is_tie(self) -> bool:
        """Whether the bound is nearer to the cutoff than floating point can tell."""
        return self.allowance - self.bound < self.form.objective.narrow_most >> TIE_BITS

    def refine(self) -> Steps[bool]:
        self.refined = True
        refinement = Refinement(self)
        implied = yield from refinement.solve(self.exact_allowance)
        if self.trail and implied != []:
            self.trail.add(refinement.sides(), self.domain.size, 1 << SCALE_BITS)
        return self.conclude(implied is not None and all(map(self.domain.assume, implied)))

    def propagate_exactly(self, side: int, terms: list[tuple[int, int]], slack: int) -> bool:
        """Keep the weight of the false literals within `slack`. False if that is too late."""
        domain = self.domain
        self.meter.ticks += 50 * len(terms)
        slack -= sum([weight for weight, code in terms if domain.is_true(code ^ 1)])
        forced = [code for weight, code in terms if weight > slack and domain.is_free(code >> 1)]
        if self.trail and (forced or slack < 0):
            self.trail.cite(self.trail.sides.exact(*divmod(side, 2)), domain.size)
        return slack >= 0 and all(map(domain.assume, forced))

    def run_simplex(self, end: int) -> Steps[int | None]:
        """The status, with `certificate` made from the duals. None if the domain is refuted."""
        self.basis.follow(self.domain)
        limit = self.limit()
        while True:
            status = self.simplex.solve(limit, PIVOTS_IN_A_STEP, False)
            self.meter.ticks += 1500
            yield self.spent()
            if self.basis.factor.filled_in or self.basis.height > MOST_ACTIVE_ROWS:
                raise OutOfRoomError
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
        is_refuted = self.certificate.refutes(self.domain)
        if is_refuted and self.trail:
            self.trail.add(self.certificate.sides(), self.domain.size)
        return is_refuted

    def activate_violated(self) -> bool:
        violated = self.basis.violated(self.waiting)
        if violated:
            violated.sort()
            self.meter.ticks += 150 * len(violated)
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

    def offer(self) -> bool:
        """Round the relaxation's optimum, and see if that is an improving solution."""
        form, shared = self.form, self.shared
        literals = form.rounded(self.basis.point(self.domain))
        self.meter.ticks += 2000 + 70 * len(literals) + 100 * len(form.bits)
        self.meter.ticks += shared.problem.constraints.terms + 100 * form.slacks.terms
        return not shared.settled and shared.offer(shared.complete(literals), guess=True)

    def whole_literals(self) -> list[int]:
        """The literals of free columns that are true in the relaxation's optimum."""
        point, bits = self.basis.point(self.domain), self.form.bits
        self.meter.ticks += 100 * len(point)
        whole = [j for j, x in enumerate(point) if abs(x - 0.5) > 0.4999 and j not in bits]
        return [2 * j + (point[j] > 0.5) for j in whole if self.domain.is_free(j)]

    def trial(self, literal: int, pivots: int) -> float | None:
        """Strong branching: estimate the cost with `literal` true, then restore the saved basis.

        None if it is proved that no improving solution in the domain has it. Under a proof, the
        trail's `last` step then says so.
        """
        size = self.domain.size
        cost = None
        if self.domain.assume(literal):
            self.basis.follow(self.domain)
            status = self.simplex.solve(self.limit(), pivots, True)
            if status in (OPTIMAL, UNFINISHED) or not self.refuted(status):
                cost = self.cost()
            self.basis.restore()
        if self.trail and cost is None:
            self.trail.refute([literal])
        self.undo(size)
        self.meter.ticks += 700
        return cost

    def cost(self) -> float:
        return self.basis.objective * self.basis.unit
