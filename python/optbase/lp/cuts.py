"""Finds inequalities that all improving solutions meet and the relaxation's optimum does not.

A cut is (terms, bound): the sum of weight * literal over the terms is at least the bound.
Values in floating point choose among cuts, each of which is valid whatever they are.
"""

from __future__ import annotations

from math import gcd

from optbase.lp.gomory import Gomory
from optbase.lp.narrowing import SUM_BITS
from optbase.tuning import GOMORY_ROWS, GOMORY_TERMS, LEAST_CUT_DEPTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from optbase.lp.program import LinearProgram
    from optbase.searches.search import Steps

    Terms: TypeAlias = list[tuple[int, int]]
    Cut: TypeAlias = tuple[Terms, int]
    Rounding: TypeAlias = tuple[int, set[int]]  # the divisor, and the complemented literals
    # A cut as it was found, the method of `Cuts` that derives it with its arguments, and a divisor.
    Source: TypeAlias = tuple[Cut, str, tuple[object, ...], int]

EPSILON = 1e-6


def best_rounding(terms: Terms, bound: int, values: list[float]) -> Rounding | None:
    """The best mixed-integer rounding of a row, over some divisors and complemented literals."""
    fractional = [(values[x], w, x) for w, x in terms if EPSILON < values[x] < 1 - EPSILON]
    fractional.sort(reverse=True)
    rest = bound - sum([weight for weight, literal in terms if values[literal] >= 1 - EPSILON])
    divisors = sorted({weight for _, weight, _ in fractional[:6]} | {terms[0][0]})
    best, best_depth = None, LEAST_CUT_DEPTH
    for flipped in range(min(len(fractional), 6) + 1):
        signed = [(-w, 1 - value) for value, w, _ in fractional[:flipped]]
        target = rest + sum([weight for weight, _ in signed])
        signed += [(w, value) for value, w, _ in fractional[flipped:]]
        for divisor in divisors:
            remainder = target % divisor
            if remainder:
                violation, norm = float(target // divisor + 1), 1.0
                for weight, value in signed:
                    rounded = weight // divisor + min(1.0, weight % divisor / remainder)
                    violation -= rounded * value
                    norm += rounded * rounded
                if violation > best_depth * norm**0.5:
                    best, best_depth = (flipped, divisor), violation / norm**0.5
    if best is None:
        return None
    flipped, divisor = best
    complemented = {literal for _, _, literal in fractional[:flipped]}
    complemented |= {literal for _, literal in terms if values[literal] >= 1 - EPSILON}
    return divisor, complemented


def rounding_cut(terms: Terms, bound: int, rounding: Rounding) -> Cut:
    divisor, complemented = rounding
    target = bound - sum([weight for weight, literal in terms if literal in complemented])
    remainder = target % divisor
    cut, bound = [], remainder * (target // divisor + 1)
    for weight, literal in terms:
        sign = -1 if literal in complemented else 1
        quotient, left = divmod(sign * weight, divisor)
        weight = sign * (remainder * quotient + min(remainder, left))
        if weight:
            cut.append((weight, literal))
            bound += weight if sign < 0 else 0
    return cut, bound


class Separator:
    """Works at the root, where the domain holds for all improving solutions."""

    def __init__(self, lp: LinearProgram) -> None:
        self.lp = lp
        self.gomory = Gomory(lp.simplex)
        self.excluded: dict[int, set[int]] = {}
        self.lemmas: list[tuple[Cut, int]] = []  # with their steps
        self.lemmas_read = 0
        self.values: list[float] = []
        self.found: list[tuple[tuple[float, Terms, int], Source]] = []

    def separate(self) -> Steps[int]:
        """Add a round of cuts to the solved relaxation, and return how many."""
        lp = self.lp
        point = lp.basis.point(lp.domain)
        self.values = [value for x in point for value in (1.0 - x, x)]
        self.found = []
        lp.meter.ticks += 40 * len(point)
        yield from self.separate_rows()
        yield from self.separate_cliques()
        yield from self.separate_lemmas()
        columns = sorted(lp.fractional, key=lambda pair: abs(pair[1] - 0.5))
        for column, _ in columns[:GOMORY_ROWS]:
            self.consider(self.gomory.cut(column, GOMORY_TERMS), "gomory", self.gomory, column)
            yield lp.spent()
        appended = [(lp.rows.append(*row), source) for row, source in self.select()]
        rows = {row: source for row, source in appended if row >= 0}
        if lp.trail:
            from optbase.proof.linear.cuts import Cuts

            for row, source in rows.items():
                Cuts(lp.trail).derive(row, source)
        lp.basis.activate(list(rows))
        return len(rows)

    def consider(self, cut: Cut | None, rule: str, *evidence: object) -> None:
        """Keep a cut, without its fixed literals and tightened, if it is deep enough."""
        if cut is None:
            return
        terms, bound = cut
        values, is_free = self.values, self.lp.domain.is_free
        self.lp.meter.ticks += 500 + 50 * len(terms)
        if sum([weight * values[literal] for weight, literal in terms]) > bound - EPSILON:
            return
        self.lp.meter.ticks += 200 * len(terms)
        bound -= sum([w for w, x in terms if self.lp.domain.is_true(x)])
        terms = [(min(weight, bound), x) for weight, x in terms if is_free(x >> 1)]
        if bound <= 0 or not bound <= sum([weight for weight, _ in terms]) < 1 << SUM_BITS:
            return
        divisor = gcd(*[weight for weight, _ in terms])
        terms, bound = [(weight // divisor, x) for weight, x in terms], -(-bound // divisor)
        violation = bound - sum([weight * values[literal] for weight, literal in terms])
        depth = violation / sum([weight * weight for weight, _ in terms]) ** 0.5
        if depth > LEAST_CUT_DEPTH:
            self.found.append(((depth, terms, bound), (cut, rule, evidence, divisor)))

    def select(self) -> list[tuple[tuple[Terms, int, int], Source]]:
        """The deepest cuts, but none that is nearly parallel to one before it."""
        chosen: list[tuple[tuple[Terms, int, int], Source]] = []
        index: dict[int, list[tuple[int, float]]] = {}
        self.found.sort(key=lambda found: found[0], reverse=True)
        for (_, terms, bound), source in self.found[:200]:
            norm = sum([weight * weight for weight, _ in terms]) ** 0.5
            heaviest = [(weight / norm, x) for weight, x in sorted(terms, reverse=True)[:30]]
            cosines: dict[int, float] = {}
            for share, literal in heaviest:
                for other, its_share in index.get(literal, ()):
                    cosines[other] = cosines.get(other, 0.0) + share * its_share
            self.lp.meter.ticks += 150 * len(terms) + 300 * len(cosines)
            if max(cosines.values(), default=0.0) < 0.9 * sum([s * s for s, _ in heaviest]):
                for share, literal in heaviest:
                    index.setdefault(literal, []).append((len(chosen), share))
                chosen.append(((terms, bound, sum([weight for weight, _ in terms])), source))
        return chosen

    def separate_rows(self) -> Steps[None]:
        lp, values = self.lp, self.values
        for row in lp.basis.active_rows():
            if row >= lp.first_cut or not lp.rows.is_weighted(row):
                continue
            literals, weights, lower, upper = lp.rows.read(row)
            lp.meter.ticks += 500 + 50 * len(literals)
            count = sum([EPSILON < values[literal] < 1 - EPSILON for literal in literals])
            for flip, bound in ((0, lower), (1, sum(weights) - upper)):
                if count and bound > 0:
                    terms = [(w, x ^ flip) for w, x in zip(weights, literals, strict=True)]
                    if rounding := best_rounding(terms, bound, values):
                        cut = rounding_cut(terms, bound, rounding)
                        self.consider(cut, "rounding", 2 * row + flip, (terms, bound), rounding)
                    lp.meter.ticks += 200 * len(terms) + 100 * count * min(count + 1, 7) ** 2
            yield lp.spent()

    def separate_lemmas(self) -> Steps[None]:
        """What the other searches have learned, their cores too."""
        lp, shared, code = self.lp, self.lp.shared, self.lp.form.code
        for literals, weights, degree, step in shared.lemmas_for(type(self), self.lemmas_read):
            if all(map(code.__contains__, literals)):
                terms = list(zip(weights, map(code.__getitem__, literals), strict=True))
                self.lemmas.append(((terms, degree), step))
            lp.meter.ticks += 500 + 40 * len(literals)
        self.lemmas_read = len(shared.sources)
        for lemma, step in self.lemmas:
            self.consider(lemma, "lemma", step)
        yield lp.spent()

    def excludes(self, literal: int) -> set[int]:
        """The literals that propagation makes false if this one is true."""
        if literal not in self.excluded:
            lp, domain = self.lp, self.lp.domain
            size = domain.size
            if not (domain.assume(literal) or lp.shared.settled):
                step = lp.trail.refute([literal]) if lp.trail else 0
                lp.shared.fix(lp.form.decode([literal ^ 1])[0], step)
            self.excluded[literal] = {other ^ 1 for other in domain.since(size + 1)}
            lp.meter.ticks += 400 + 30 * (domain.size - size)
            domain.undo(size)
        return self.excluded[literal]

    def separate_cliques(self) -> Steps[None]:
        """Grow sets of literals of which at most one is true, greatest values first."""
        lp, values = self.lp, self.values
        support = {2 * column + value for column, _ in lp.fractional for value in (0, 1)}
        neighbours: dict[int, set[int]] = {literal: set() for literal in support}
        for literal in support:
            for other in self.excludes(literal) & support:
                neighbours[literal].add(other)
                neighbours[other].add(literal)
            lp.meter.ticks += 200 + 50 * len(neighbours[literal])
            yield lp.spent()
        covered: set[int] = set()
        for seed in sorted(support, key=lambda literal: -values[literal]):
            if seed in covered:
                continue
            clique, common = [seed], neighbours[seed]
            while common:
                lp.meter.ticks += 200 + 30 * len(common)
                clique.append(max(common, key=values.__getitem__))
                common = common & neighbours[clique[-1]]
            if sum([values[literal] for literal in clique]) > 1.02:
                covered.update(clique)
                yield from self.extend(clique)
            yield lp.spent()

    def extend(self, clique: list[int]) -> Steps[None]:
        """Add literals of value 0, which make the cut stronger elsewhere, and consider it."""
        members = set(clique)
        rivals = [self.excludes(literal) for literal in clique]
        self.lp.meter.ticks += 15 * sum(map(len, rivals))
        for other in sorted(set.union(*rivals) - members)[:200]:
            self.lp.meter.ticks += 150
            mine = self.excludes(other)
            if all(each in mine or other in self.excluded[each] for each in clique):
                clique.append(other)
            yield self.lp.spent()
        if len({literal >> 1 for literal in clique}) == len(clique):
            self.consider(([(1, literal ^ 1) for literal in clique], len(clique) - 1), "clique")
