# cython: language_level=3, annotation_typing=False, auto_pickle=False, binding=False
"""A constraint as the thresholds that a solution must not reach, each as simple as it can be."""

from math import gcd

import cython  # type: ignore[import-untyped, unused-ignore]

if not cython.compiled:
    from optbase.encoding.signals import check_signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Terms = list[tuple[int, int]]
    """(weight, literal) pairs in rising order of weight, all positive, one for each variable."""
    Groups = Sequence[Sequence[int]]


def _weight(term: "tuple[int, int]") -> int:
    return term[0]


def positive_terms(literals: "Iterable[int]", weights: "Iterable[int]") -> "tuple[Terms, int]":
    """The same sum as terms plus a constant."""
    by_variable: dict[int, int] = {}
    constant = 0
    for literal, weight in zip(literals, weights, strict=True):
        check_signals()
        if literal < 0:
            constant += weight
            literal, weight = -literal, -weight
        by_variable[literal] = by_variable.get(literal, 0) + weight
    terms = []
    for variable, weight in by_variable.items():
        check_signals()
        if weight > 0:
            terms.append((weight, variable))
        elif weight:
            constant += weight
            terms.append((-weight, -variable))
    terms.sort(key=_weight)
    return terms, constant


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
        terms = terms.copy()
        total = sum([term[0] for term in terms])
        self.peeled: list[tuple[bool, int]] = []
        while 0 < bound <= total:
            check_signals()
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
        weights = [term[0] for term in terms]
        fewest = reached = 0
        while reached < bound:
            fewest += 1
            reached += weights[-fewest]
        if sum(weights[:fewest]) >= bound:
            self.terms, self.bound = [(1, literal) for _, literal in terms], fewest
        else:
            divisor = gcd(*weights)
            self.terms = [(weight // divisor, literal) for weight, literal in terms]
            self.bound = -(-bound // divisor)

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
        total = sum([term[0] for term in terms])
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
            divisor = gcd(*[term[0] for term in terms]) or 1
            low, high = low + -low % divisor, high - high % divisor
            if 0 < low <= high < total:
                divided = [(weight // divisor, literal) for weight, literal in terms]
                self.interval = divided, low // divisor, high // divisor
        if low > high or low > total or high < 0:
            self.sides = [Threshold([], 0)]
            return
        self.sides = [Threshold(wrong, 1)] if wrong else []
        if high < total:
            self.sides.append(Threshold(terms, high + 1))
        if low > 0:
            negated = [(weight, -literal) for weight, literal in terms]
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
        self.greatest = self.least + sum([weight for weight, _ in terms])
        self.upper = self.greatest if upper is None else min(upper, self.greatest)
        room = self.upper - self.least
        self.heavy = [literal for weight, literal in terms if weight > room]
        del terms[len(terms) - len(self.heavy) :]
        self.unit = gcd(*[weight for weight, _ in terms]) or 1
        check_signals()
        self.terms = terms
        if self.unit > 1:
            self.terms = [(weight // self.unit, literal) for weight, literal in terms]
        self.bound = min(room // self.unit + 1, sum([weight for weight, _ in self.terms]))
        self.groups = grouped(self.terms, groups)


def grouped(terms: "Terms", groups: "Groups") -> "list[Terms]":
    """The terms of each group that has two or more. A literal counts in its first group only."""
    if not groups:
        return []
    weights = {literal: weight for weight, literal in terms}
    found = [
        [(weights.pop(literal), literal) for literal in group if literal in weights]
        for group in groups
    ]
    return [group for group in found if len(group) > 1]


def exclusive(terms: "Terms", groups: "list[Terms]") -> "list[Terms]":
    """Each of `groups`, and each other term as a group of its own, by rising largest weight."""
    taken = {literal for group in groups for _, literal in group}
    found = [[term] for term in terms if term[1] not in taken] + [sorted(group) for group in groups]
    return sorted(found, key=_largest) if groups else found


def _largest(group: "Terms") -> int:
    return group[-1][0]
