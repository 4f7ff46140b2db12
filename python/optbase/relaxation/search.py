"""Branch and cut on one reduced problem: the root, and what the tree proves of the whole."""

from __future__ import annotations

from optbase.lp.certificate import Certificate
from optbase.lp.cuts import Separator
from optbase.lp.linear import Linear, fits
from optbase.relaxation.branching import Brancher
from optbase.relaxation.core import Cores
from optbase.relaxation.diving import Diver
from optbase.relaxation.knowledge import TooLargeError
from optbase.relaxation.reduction import reduce, tighten_all
from optbase.relaxation.tree import Tree

TYPE_CHECKING = False
if TYPE_CHECKING:
    from optbase.relaxation.knowledge import Knowledge, Steps
    from optbase.relaxation.reduction import Reduced, TightRow

ROOT_PIVOTS = 200_000
PATIENCE = 200_000_000  # expected work at which the promise has halved
CUT_ROUNDS = 30
CORE_CUT_ROUNDS = 3
RESTART_AT_ROOT = 0.2  # share of the columns that must be fixed
RESTART_IN_TREE = 0.5


class Searches:
    """One search after another, each on what the last has left of the problem."""

    def __init__(self, with_cores: bool) -> None:
        self.with_cores = with_cores
        self.current: Search | None = None

    def solve(self, known: Knowledge, problem: Reduced) -> Steps[None]:
        cuts: list[TightRow] = []
        while fits(problem) and not known.exhausted:
            self.current = Search(known, problem, cuts, self.with_cores)
            try:
                cuts = yield from self.current.run()
            except TooLargeError:
                return
            yield self.current.linear.spent()
            problem = yield from reduce(known, problem.rows)
            cuts = yield from tighten_all(known, set(known.true), cuts)


class Search:
    def __init__(
        self, known: Knowledge, problem: Reduced, cuts: list[TightRow], with_cores: bool
    ) -> None:
        self.known, self.with_cores = known, with_cores
        self.linear = linear = Linear(known, problem, cuts)
        self.brancher = Brancher(linear)
        self.diver = Diver(linear, self.brancher)
        self.root_certificate = Certificate(linear.basis)
        self.root_cuts: list[int] = []
        self.tree: Tree | None = None
        self.bound = self.root_bound = 0  # proved least costs
        self.exported = 0  # literals of the domain
        self.news = (-1, -1)  # the cutoff and the count of fixed literals, when last looked at

    def run(self) -> Steps[list[TightRow]]:
        """Search until nothing is wanted or so much is fixed that a restart pays.

        Returns the cuts to start the next search with.
        """
        if not (yield from self.search()):
            self.known.exhaust()
        cuts: list[TightRow] = []
        for row in self.root_cuts:
            codes, weights, lower, upper = self.linear.rows.read(row)
            cuts.append((self.linear.decode(codes), weights, lower, upper))
        return cuts

    def search(self) -> Steps[bool]:
        """False if no solution is wanted any more."""
        linear = self.linear
        for phase in (None, self.first_dive, self.cut, self.diver.dive):
            if phase and (yield from phase()) is False:
                return False
            if not (yield from self.solve_root()):
                return False
            if self.has_fixed(RESTART_AT_ROOT):
                return True
        if linear.bound:
            self.known.hint = linear.decode(linear.settled())
        self.tree = tree = Tree(linear, self.brancher, self.diver)
        cores = None
        if self.with_cores and linear.allowance:
            cores = Cores(linear, self.root_certificate.reduced_costs(), Searches(False).solve)
        young = 2 * linear.work
        while tree.bound() <= linear.allowance:
            self.report_bound(tree.bound())
            if cores:
                yield from cores.take_turn()
            if self.news != (self.known.cutoff, len(self.known.true)):
                tree.leave(0)
                if not self.exchange():
                    return False
                share = RESTART_AT_ROOT if linear.work < young else RESTART_IN_TREE
                if self.has_fixed(share) and tree.closed < 0.5:
                    return True
            yield from tree.plunge()
        return False

    def first_dive(self) -> Steps[None]:
        """An early solution may fix most columns before any work goes into cuts."""
        if self.is_unbounded():
            yield from self.diver.dive()

    def is_unbounded(self) -> bool:
        """Whether no cutoff limits the cost yet."""
        return self.linear.exact_allowance == sum(self.linear.problem.costs.values())

    def promise(self) -> float:
        """How likely more work is to finish the search, judged by the gap and the tree so far."""
        linear, tree = self.linear, self.tree
        if not linear.allowance:  # nothing to bound: the root refutes the problem, or little will
            return 0.02 + 0.3 / (1 + (10 * linear.work / PATIENCE) ** 2)
        tightness = self.bound / (linear.allowance + 2)
        if self.bound and self.is_unbounded():
            tightness = 0.8
        if tree is None:
            return (0.4 + 0.3 * min(1.0, tightness)) / (1 + linear.work / PATIENCE / 2)
        narrowed = (self.bound - self.root_bound) / max(1, linear.allowance + 1 - self.root_bound)
        done = min(1.0, 0.001 + 0.2 * tightness**8 + 0.4 * tree.closed + 0.6 * narrowed)
        remaining = linear.work * (1 - done) / done
        return 0.02 + 0.7 / (1 + remaining / PATIENCE)

    def has_fixed(self, share: float) -> bool:
        """Whether so many columns are fixed, or so much cost that the rest needs a new scale."""
        linear, objective = self.linear, self.linear.objective
        if objective.lossy and linear.domain.size:
            linear.meter.ticks += 30 * len(linear.costs)
            free = sum([cost for j, cost in enumerate(linear.costs) if linear.domain.is_free(j)])
            if free < objective.most >> 16:
                return True
        return linear.domain.size > share * len(linear.columns)

    def exchange(self) -> bool:
        """At the root, take in the cutoff and fixed literals, and give out what follows."""
        known, linear, domain = self.known, self.linear, self.linear.domain
        codes = [linear.code[literal] for literal in known.true if literal in linear.code]
        linear.meter.ticks += 20 * len(known.true) + 40 * len(codes)
        if not (linear.update_allowance() and all(map(domain.assume, codes))):
            return False
        if not self.root_certificate.fix(domain):
            return False
        for literal in linear.decode(domain.since(self.exported)):
            known.fix(literal)
        self.exported = domain.size
        self.news = known.cutoff, len(known.true)
        return True

    def solve_root(self) -> Steps[bool]:
        linear = self.linear
        while True:
            if not (self.exchange() and (yield from linear.solve(ROOT_PIVOTS))):
                return False
            self.root_certificate.from_duals()
            size = linear.domain.size
            if not self.exchange():
                return False
            if linear.domain.size == size:
                break
        self.report_bound(linear.bound)
        self.root_bound = self.bound
        self.root_cuts = [row for row in linear.basis.active_rows() if row >= linear.first_cut]
        return True

    def report_bound(self, cost: int) -> None:
        self.bound = max(self.bound, cost)
        if not self.linear.goal:
            self.known.raise_bound(self.linear.problem.value(self.linear.objective.widen(cost)))

    def cut(self) -> Steps[bool]:
        """Add rounds of cuts until the bound stalls."""
        linear = self.linear
        separator = Separator(linear)
        costs = [linear.cost()]
        end = 2 * linear.work + 10_000_000
        for _ in range(CUT_ROUNDS if self.with_cores else CORE_CUT_ROUNDS):
            if not (yield from separator.separate()):
                break
            if not (yield from self.solve_root()):
                return False
            idle = linear.basis.deactivate_idle(0)
            linear.waiting += [row for row in idle if row < linear.first_cut]
            costs.append(linear.cost())
            rise = costs[-1] - costs[max(0, len(costs) - 4)]
            stalled = len(costs) > 3 and rise < 0.03 * (costs[-1] - costs[0]) + 0.01
            # Past their share of work, rounds go on only while they close the gap quickly.
            slow = costs[-1] - costs[-2] < 0.02 * (linear.allowance + 1 - costs[-1])
            if stalled or (slow and linear.work > end) or self.has_fixed(RESTART_AT_ROOT):
                break
        return True
