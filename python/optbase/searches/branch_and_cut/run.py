"""Branch and cut up to a restart: the root, and what the tree proves of the whole problem."""

from __future__ import annotations

from optbase.lp.certificate import Certificate
from optbase.lp.cuts import Separator
from optbase.problem.store import Store
from optbase.searches.branch_and_cut.branching import Brancher
from optbase.searches.branch_and_cut.diving import Diver
from optbase.searches.branch_and_cut.tree import Tree
from optbase.tuning import (
    ASSUMED_TIGHTNESS,
    FLAT_CHANCE,
    FLAT_PATIENCE,
    GREATEST_CHANCE,
    LEAST_CHANCE,
    LONGEST_LEMMA,
    MIP_PATIENCE,
    RESTART_AT_ROOT,
    RESTART_IN_TREE,
    ROOT_CHANCE,
    ROOT_PIVOTS,
    TIGHT_CHANCE,
    WORK_FOR_CUTS,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.lp.program import LinearProgram
    from optbase.searches.search import Steps


class Run:
    def __init__(self, lp: LinearProgram, cut_rounds: int) -> None:
        self.lp, self.shared, self.form, self.cut_rounds = lp, lp.shared, lp.form, cut_rounds
        self.brancher = Brancher(lp)
        self.diver = Diver(lp, self.brancher)
        self.root_certificate = Certificate(lp.basis, lp.form.has_proof)
        self.root_cuts: list[int] = []
        self.tree: Tree | None = None
        self.trail = lp.trail  # until it is closed
        self.has_root = False  # whether its relaxation has been solved once
        self.bound = self.root_bound = 0  # proved least costs
        self.news: list[int] = []  # fixed literals, waiting for a return to the root
        self.seen = 0  # of the fixed literals
        self.cutoff = self.shared.cutoff  # when last at the root

    def synchronise(self) -> None:
        fixed, code = self.shared.fixed, self.form.code
        self.news += [code[literal] for literal in fixed[self.seen :] if literal in code]
        self.lp.meter.ticks += 40 * (len(fixed) - self.seen)
        self.seen = len(fixed)

    def search(self) -> Steps[None]:
        """Go on until no solution is improving, or so much is fixed that a restart pays."""
        yield self.lp.spent()
        if not (yield from self.search_root()):
            self.exhaust()
        elif not self.has_fixed(RESTART_AT_ROOT):
            yield from self.rank_literals()
            yield from self.share_root()
            self.tree = Tree(self.lp, self.brancher, self.diver)
            if not (yield from self.search_tree(self.tree)):
                self.exhaust()

    def exhaust(self) -> None:
        if self.trail:
            self.trail.reasons()
        self.shared.exhaust()

    def close(self) -> None:
        """Deletes its steps from a proof."""
        if self.trail:
            if self.tree and self.tree.proof:
                self.tree.proof.abandon()
            self.trail.close()
            self.trail = None

    def search_root(self) -> Steps[bool]:
        """Like all that follows, it returns False if no solution is improving any more."""
        for stage in (None, self.rank_literals, self.first_dive, self.cut, self.diver.dive):
            if stage and (yield from stage()) is False:
                return False
            if not (yield from self.solve_root()):
                return False
            if self.has_fixed(RESTART_AT_ROOT):
                break
        return True

    def rank_literals(self) -> Steps[None]:
        lp = self.lp
        if lp.allowance:
            reduced, whole = self.root_certificate.reduced_costs(), lp.whole_literals()
            yield lp.spent()
            whole.sort(key=lambda literal: abs(reduced[literal >> 1]))
            lp.meter.ticks += 150 * len(whole)
            self.shared.guide = self.form.decode(whole)
            if lp.bound:
                self.shared.hint = self.shared.guide
        yield lp.spent()

    def share_root(self) -> Steps[None]:
        """Hands the other searches the cuts that the root has kept."""
        store, trail = self.cuts(), self.trail
        for cut, row in enumerate(self.root_cuts):
            literals, weights, lower, _ = store.row(cut)
            if len(literals) <= LONGEST_LEMMA:
                step = trail.proof.combine([(trail.sides[2 * row], 1)]) if trail else 0
                self.shared.learn(Separator, (literals, weights, lower or 0), step)
        yield 30 * store.terms

    def search_tree(self, tree: Tree) -> Steps[bool]:
        lp = self.lp
        young = 2 * lp.work
        while tree.is_open():
            self.bound = max(self.bound, tree.bound())
            lp.report_bound(self.bound)
            self.synchronise()
            if self.news or self.cutoff != self.shared.cutoff:
                tree.leave(0)
                if tree.proof:
                    tree.proof.leave()
                if not self.exchange():
                    return False
                share = RESTART_AT_ROOT if lp.work < young else RESTART_IN_TREE
                if self.has_fixed(share) and tree.closed < 0.5:
                    return True
            lp.at_root = False
            yield from tree.plunge()
        return False

    def first_dive(self) -> Steps[None]:
        """An early solution may fix most columns before any work goes into cuts."""
        if not self.form.goal:
            yield from self.diver.dive()

    def is_unbounded(self) -> bool:
        """Whether no cutoff limits the cost yet."""
        return self.lp.exact_allowance == self.form.allowance and not self.form.goal

    def chance(self) -> float:
        """How likely it is to end the search sooner than SAT, by the gap and the tree so far."""
        lp, tree = self.lp, self.tree
        if not lp.allowance:  # nothing to bound: the root refutes the problem, or little will
            return LEAST_CHANCE + FLAT_CHANCE / (1 + (lp.work / FLAT_PATIENCE) ** 2)
        bound = max(self.bound, lp.bound if lp.at_root else 0)
        tightness = min(bound, lp.allowance + 1) / (lp.allowance + 2)
        if bound and self.is_unbounded():
            tightness = ASSUMED_TIGHTNESS
        if tree is None:
            return (ROOT_CHANCE + TIGHT_CHANCE * tightness / 2) / (1 + lp.work / MIP_PATIENCE / 2)
        narrowed = (bound - self.root_bound) / max(1, lp.allowance + 1 - self.root_bound)
        done = min(1.0, 0.001 + 0.4 * tree.closed + 0.6 * narrowed)
        remaining = lp.work * (1 - done) / done
        leads = self.form.goal or self.form.value(bound + bound // 50) >= self.shared.lower_bound
        by_gap = TIGHT_CHANCE * tightness**4 if leads else 0.0
        return LEAST_CHANCE + max(by_gap, GREATEST_CHANCE / (1 + remaining / MIP_PATIENCE))

    def has_fixed(self, share: float) -> bool:
        """Whether so many columns are fixed, or so much cost that the rest needs a new scale."""
        lp, costs, objective = self.lp, self.form.costs, self.form.objective
        if objective.lossy and lp.domain.size:
            lp.meter.ticks += 30 * len(costs)
            free = sum([cost for j, cost in enumerate(costs) if lp.domain.is_free(j)])
            if free < objective.most >> 16:
                return True
        return lp.domain.size > share * lp.rows.width

    def exchange(self) -> bool:
        """At the root, take in the cutoff and fixed literals, and report what follows."""
        lp, certificate = self.lp, self.root_certificate
        self.synchronise()
        lp.at_root, self.cutoff = True, self.shared.cutoff
        alive = (
            lp.follow_cutoff()
            and lp.conclude(all(map(lp.domain.assume, self.news)))
            and lp.fix(certificate)
        )
        self.news, self.seen = [], len(self.shared.fixed)
        return alive

    def solve_root(self) -> Steps[bool]:
        lp = self.lp
        while True:
            if not (self.exchange() and (yield from lp.solve(ROOT_PIVOTS))):
                return False
            self.root_certificate.from_duals()
            size = lp.domain.size
            if not self.exchange():
                return False
            if lp.domain.size == size:
                break
        self.root_bound = self.bound = max(self.bound, lp.bound)
        self.has_root = True
        self.root_cuts = [row for row in lp.basis.active_rows() if row >= lp.first_cut]
        return True

    def cut(self) -> Steps[bool]:
        """Add rounds of cuts until the bound stalls."""
        lp = self.lp
        separator = Separator(lp)
        costs = [lp.cost()]
        end = 2 * lp.work + WORK_FOR_CUTS
        for _ in range(self.cut_rounds):
            if not (yield from separator.separate()):
                break
            if not (yield from self.solve_root()):
                return False
            idle = lp.basis.deactivate_idle(0)
            lp.waiting += [row for row in idle if row < lp.first_cut]
            costs.append(lp.cost())
            rise = costs[-1] - costs[max(0, len(costs) - 4)]
            stalled = len(costs) > 3 and rise < 0.03 * (costs[-1] - costs[0]) + 0.01
            # Past their share of work, rounds go on only while they close the gap quickly.
            slow = costs[-1] - costs[-2] < 0.02 * (lp.allowance + 1 - costs[-1])
            if stalled or (slow and lp.work > end) or self.has_fixed(RESTART_AT_ROOT):
                break
        return True

    def cuts(self) -> Store:
        """Those that the root kept, for the next run to start with."""
        store = Store()
        for row in self.root_cuts:
            codes, weights, lower, upper = self.lp.rows.read(row)
            store.append(self.form.decode(codes), weights, lower, upper)
        return store
