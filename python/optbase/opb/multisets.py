"""The multisets of coefficients for which a solver would search a base."""

from collections.abc import Iterable
from math import gcd

from optbase.opb.linear import LinearProblem
from optbase.opb.problem import Problem


def multisets(problem: Problem) -> list[tuple[int, ...]]:
    """The objective's magnitudes, then each normalised constraint's coefficients, each sorted.

    An equality counts as its two inequalities, and once if they agree. Multisets of ones, and
    constraints that always or never hold, are left out. Repeats are kept.
    """
    linear = LinearProblem(problem)
    found = [tuple(sorted(map(abs, (linear.objective or {}).values())))]
    for left, relation, bound in linear.constraints:
        magnitudes = sorted(map(abs, left.values()))
        if not magnitudes or magnitudes[0] == magnitudes[-1]:
            continue
        least = sum(c for c in left.values() if c < 0)
        most = least + sum(magnitudes)
        at_least = () if relation == "<=" else _normalised(magnitudes, bound - least)
        at_most = () if relation == ">=" else _normalised(magnitudes, most - bound)
        found += dict.fromkeys((at_least, at_most))
    return [multiset for multiset in found if multiset and multiset[-1] > 1]


def _normalised(magnitudes: Iterable[int], degree: int) -> tuple[int, ...]:
    """The coefficients of `sum >= degree` once neither saturation nor the gcd changes them."""
    coefficients = tuple(magnitudes)
    if not 0 < degree <= sum(coefficients):
        return ()
    while True:
        divisor = gcd(*coefficients)
        degree = -(-degree // divisor)
        reduced = tuple(min(c // divisor, degree) for c in coefficients)
        if reduced == coefficients:
            return reduced
        coefficients = reduced
