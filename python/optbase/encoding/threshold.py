# cython: language_level=3, annotation_typing=False, auto_pickle=False, binding=False
"""A constraint as the thresholds that a solution must not reach, each as simple as it can be."""

from math import gcd

import cython  # type: ignore[import-untyped, unused-ignore]

from optbase.problem import poll
from optbase.problem.pacing import blocks, paced, paced_sorted

if not cython.compiled:
    from optbase.encoding.signals import check_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Terms = list[tuple[int, int]]
    """(weight, literal) pairs in rising order of weight, all positive, one for each variable."""
    Groups = Sequence[Sequence[int]]

_CACHED_TERMS = 1 << 16


def _weight(term: "tuple[int, int]") -> int:
    return term[0]


def _total(terms: "Terms") -> int:
    return sum([term[0] for term in paced(terms)])


def _gcd(terms: "Terms") -> int:
    """1 for no terms."""
    divisor = 0
    for block in blocks(terms):
        divisor = gcd(divisor, *[term[0] for term in block])
        if divisor == 1:
            break
    return divisor or 1


def _divided(terms: "Terms", divisor: int) -> "Terms":
    if divisor == 1:
        return terms
    return [(weight // divisor, literal) for weight, literal in paced(terms)]


def positive_terms(literals: "Iterable[int]", weights: "Iterable[int]") -> "tuple[Terms, int]":
    """The same sum as terms plus a constant."""
    by_variable: dict[int, int] = {}
    constant = 0
    for literal, weight in zip(paced(list(literals)), weights, strict=True):
        check_signals()
        if literal < 0:
            constant += weight
            literal, weight = -literal, -weight
        by_variable[literal] = by_variable.get(literal, 0) + weight
    terms = []
    for variable, weight in zip(paced(list(by_variable)), by_variable.values(), strict=True):
        if weight > 0:
            terms.append((weight, variable))
        elif weight:
            constant += weight
            terms.append((-weight, -variable))
    terms = paced_sorted(terms, _weight)
    return (_laid_out(terms) if len(terms) > _CACHED_TERMS else terms), constant


def _laid_out(terms: "Terms") -> "Terms":
    """Copies, whose numbers lie in memory in their order. It empties `terms`.

    Each later pass over the sorted originals would miss the cache for every term.
    """
    copies = [(0 - -weight, 0 - -literal) for weight, literal in paced(terms)]
    while terms:
        poll()
        del terms[-_CACHED_TERMS:]
    return copies


class Threshold:
    """The condition that `terms` add up to `bound` or more.

    The largest term is peeled off for as long as it reaches the bound alone (an OR), or the bound
    cannot be reached without it (an AND). This leaves nothing of a clause, and takes the clause
    part out of a row with saturated coefficients. `peeled` lists (is an OR, literal), outermost
    first. What remains is divided by its gcd, and has weights of 1 if only their number matters.
    With no terms left, the rest holds if `bound` is 0 and fails if it is 1.
    """

    __slots__ = ("bound", "peeled", "terms")

    def __init__(self, terms: "Terms", bound: int) -> None:
        terms, total = list(paced(terms)), _total(terms)
        self.peeled: list[tuple[bool, int]] = []
        while 0 < bound <= total:
            if len(terms) & 0x3FFF == 0:
                poll()
            weight, literal = terms[-1]
            if weight < bound <= total - weight:
                break
            self.peeled.append((weight >= bound, literal))
            terms.pop()
            total -= weight
            if weight < bound:
                bound -= weight
        else:
            self.terms: Terms = []
            self.bound = int(bound > 0)
            return
        reached = lightest = 0
        for fewest in paced(range(1, len(terms) + 1)):
            reached, lightest = reached + terms[-fewest][0], lightest + terms[fewest - 1][0]
            if reached >= bound:
                break
        if lightest >= bound:
            self.terms, self.bound = [(1, literal) for _, literal in paced(terms)], fewest
        else:
            divisor = _gcd(terms)
            self.terms, self.bound = _divided(terms, divisor), -(-bound // divisor)

    def literals(self) -> "list[int]":
        return [term[1] for term in self.terms] + [step[1] for step in self.peeled]


class Constraint:
    """`lower <= sum <= upper`, as `sides`: thresholds of which a solution reaches none.

    If the sum is bounded at both ends, the last two sides are those ends, and `interval` says the
    same as (terms, lower, upper). At most one literal of each of `groups` is true. If the ends are
    kept `apart`, each side follows from its own bound, and there is no interval.
    """

    __slots__ = ("groups", "interval", "sides")

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        lower: "int | None",
        upper: "int | None",
        groups: "Groups" = (),
        apart: bool = False,
    ) -> None:
        terms, constant = positive_terms(literals, weights)
        total = _total(terms)
        low = 0 if lower is None else max(lower - constant, 0)
        high = total if upper is None else min(upper - constant, total)
        self.groups = groups
        self.interval: tuple[Terms, int, int] | None = None
        wrong = []
        if low > 0 and high < total and not apart:
            # A literal that one side decides is left out of the other.
            while terms and low <= high and terms[-1][0] > min(high, total - low):
                weight, literal = terms.pop()
                if weight <= high:
                    literal, low, high = -literal, low - weight, high - weight
                total -= weight
                wrong.append((1, literal))
            divisor = _gcd(terms)
            low, high = low + -low % divisor, high - high % divisor
            if 0 < low <= high < total:
                self.interval = _divided(terms, divisor), low // divisor, high // divisor
        if low > high or low > total or high < 0:
            self.sides = [Threshold([], 0)]
            return
        self.sides = [Threshold(wrong, 1)] if wrong else []
        if high < total:
            self.sides.append(Threshold(terms, high + 1))
        if low > 0:
            negated = [(weight, -literal) for weight, literal in paced(terms)]
            self.sides.append(Threshold(negated, total - low + 1))

    def split(self) -> "tuple[list[Threshold], tuple[Terms, int, int] | None]":
        """The same as some sides and an interval, for the forms that take both ends at once."""
        if self.interval and self.sides[-1].terms and self.sides[-2].terms:
            return self.sides[:-2], self.interval
        return self.sides, None


class Sum:
    """An objective that is never bounded above `upper`.

    It is `least` plus `unit` times the sum of `terms`, unless one of the `heavy` literals is true,
    which takes it past `upper`. It is never above `greatest`. No bound needs to know more of
    `terms` than whether they reach `bound`. `groups` has the terms of each group.
    """

    __slots__ = ("bound", "greatest", "groups", "heavy", "least", "terms", "unit", "upper")

    def __init__(
        self,
        literals: "Iterable[int]",
        weights: "Iterable[int]",
        upper: "int | None",
        groups: "Groups" = (),
    ) -> None:
        terms, self.least = positive_terms(literals, weights)
        self.greatest = self.least + _total(terms)
        self.upper = self.greatest if upper is None else min(upper, self.greatest)
        room = self.upper - self.least
        self.heavy = [literal for weight, literal in paced(terms) if weight > room]
        del terms[len(terms) - len(self.heavy) :]
        self.unit = _gcd(terms)
        self.terms = _divided(terms, self.unit)
        self.bound = min(room // self.unit + 1, _total(self.terms))
        self.groups = grouped(self.terms, groups)


def grouped(terms: "Terms", groups: "Groups") -> "list[Terms]":
    """The terms of each group that has two or more. A literal counts in its first group only."""
    if not groups:
        return []
    weights = {literal: weight for weight, literal in paced(terms)}
    found = [
        [(weights.pop(literal), literal) for literal in paced(group) if literal in weights]
        for group in paced(groups)
    ]
    return [group for group in found if len(group) > 1]


def exclusive(terms: "Terms", groups: "list[Terms]") -> "list[Terms]":
    """Each of `groups`, and each other term as a group of its own, by rising largest weight."""
    taken = {literal for group in paced(groups) for _, literal in paced(group)}
    found = [[term] for term in paced(terms) if term[1] not in taken]
    found += [paced_sorted(group) for group in paced(groups)]
    return paced_sorted(found, _largest) if groups else found


def _largest(group: "Terms") -> int:
    return group[-1][0]
