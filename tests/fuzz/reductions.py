"""The ways to make a problem's case smaller.

Each leaves the planted assignment as good a solution as it was. That is the solution which showed
a claim to be false, so a fault that only a rewriting revealed shrinks like any other.
"""

from dataclasses import replace

from fuzz.problem import renamed, total
from fuzz.shrinker import shortened, without


def sums(problem):
    """In the order of `Problem.with_sums`."""
    return [*(each.terms for each in problem.constraints), problem.objective]


def count_terms(case):
    return sum(map(len, sums(case.problem)))


def with_terms(case, places, change):
    """Replaces the terms at these places, counted through all sums, by `change(*term)`.

    Bounds move along, so the planted assignment keeps its slack. A term that becomes 0 goes.
    """
    numbers = iter(range(count_terms(case)))

    def edit(terms):
        edited = []
        for term in terms:
            chosen = next(numbers) in places
            weight, literals = change(*term) if chosen else term
            if not chosen or (weight and literals):
                edited.append((weight, literals))
        return tuple(edited), total(terms, case.planted) - total(edited, case.planted)

    return replace(case, problem=case.problem.with_sums(edit))


def drop_flags(case, places):
    return replace(case, flags=without(case.flags, places))


def drop_constraints(case, places):
    constraints = without(case.problem.constraints, places)
    return replace(case, problem=replace(case.problem, constraints=constraints))


def drop_extras(case, places):
    extras = [{"goal": None}, {"top": None}]
    if case.problem.sense != "soft":
        extras.append({"sense": None, "objective": (), "goal": None})
    changes = {
        key: value for each in extras[places.start : places.stop] for key, value in each.items()
    }
    return replace(case, problem=replace(case.problem, **changes))


def fix_variables(case, places):
    """To their planted values. Constraints that are left without terms go, if they hold."""
    kept = without(range(1, case.problem.variables + 1), places)
    names = {old: new for new, old in enumerate(kept, 1)}

    def fix(weight, literals):
        false = any(abs(each) not in names and each not in case.planted for each in literals)
        return weight, () if false else tuple(each for each in literals if abs(each) in names)

    problem = with_terms(case, range(count_terms(case)), fix).problem.renamed(names)
    left = tuple(each for each in problem.constraints if each.terms or not each.holds(frozenset()))
    problem = replace(problem, constraints=left)
    return replace(case, problem=problem, planted=renamed(case.planted, names)) if kept else case


def drop_terms(case, places):
    return with_terms(case, places, lambda weight, literals: (0, literals))


def shorten_coefficients(case, places):
    return with_terms(case, places, lambda weight, literals: (shortened(weight), literals))


REDUCTIONS = [
    (lambda case: len(case.flags), drop_flags),
    (lambda case: 3, drop_extras),
    (lambda case: case.problem.variables, fix_variables),
    (lambda case: len(case.problem.constraints), drop_constraints),
    (count_terms, drop_terms),
    (count_terms, shorten_coefficients),
]
