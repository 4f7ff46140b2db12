# cython: language_level=3, annotation_typing=False, auto_pickle=False, binding=False
"""A constraint as the thresholds that a solution must not reach, each as simple as it can be."""

from math import gcd

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    Terms = list[tuple[int, int]]
    """(weight, literal) pairs in rising order of weight, all positive, one for each variable."""


def _weight(term: "tuple[int, int]") -> int:
    return term[0]


def positive_terms(literals: "Iterable[int]", weights: "Iterable[int]") -> "tuple[Terms, int]":
    """The same sum as terms plus a constant."""
    by_variable: dict[int, int] = {}
    constant = 0
    for literal, weight in zip(literals, weights, strict=True):
        if literal < 0:
            constant += weight
            literal, weight = -literal, -weight
        by_variable[literal] = by_variable.get(literal, 0) + weight
    terms = []
    for variable, weight in by_variable.items():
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


def thresholds(terms: "Terms", lower: "int | None", upper: "int | None") -> "list[Threshold]":
    """Thresholds of which none is reached exactly when `lower <= sum of terms <= upper`."""
    total = sum([term[0] for term in terms])
    lower = 0 if lower is None else max(lower, 0)
    upper = total if upper is None else min(upper, total)
    wrong = []
    if lower > 0 and upper < total:
        # A literal that one side decides is left out of the other.
        terms = terms.copy()
        while terms and lower <= upper and terms[-1][0] > min(upper, total - lower):
            weight, literal = terms.pop()
            if weight <= upper:
                literal, lower, upper = -literal, lower - weight, upper - weight
            total -= weight
            wrong.append((1, literal))
        divisor = gcd(*[term[0] for term in terms]) or 1
        lower, upper = lower + -lower % divisor, upper - upper % divisor
    if lower > upper or lower > total or upper < 0:
        return [Threshold([], 0)]
    found = [Threshold(wrong, 1)] if wrong else []
    if upper < total:
        found.append(Threshold(terms, upper + 1))
    if lower > 0:
        negated = [(weight, -literal) for weight, literal in terms]
        found.append(Threshold(negated, total - lower + 1))
    return found
