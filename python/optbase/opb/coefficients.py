"""The multisets of coefficients for which a solver would search a base."""

from optbase.opb.problem import Problem, statements_of
from optbase.problem.linearise import linearise
from optbase.problem.normalise import saturated
from optbase.problem.store import Store
from optbase.questions.variants import aim


def multisets(problem: Problem) -> list[tuple[int, ...]]:
    """The objectives' magnitudes, then each normalised constraint's coefficients, each sorted.

    An equality counts as its two inequalities, and once if they agree. Multisets of ones, and
    constraints that always or never hold, are left out. Repeats are kept.
    """
    statements = statements_of(problem)
    linear = linearise(statements)
    later = range(1, 1 + len(problem.later_objectives))
    aimed = [linear, *(linearise(aim(statements.selection([]), statements, k)) for k in later)]
    sides = Store()  # Two for each constraint.
    for row in linear.constraints.weighted():
        literals, coefficients, lower, upper = linear.constraints.row(row)
        for bounds in ((lower, None), (None, upper)):
            terms = ((), ()) if bounds == (None, None) else (literals, coefficients)
            sides.append(*terms, *bounds)
    normal = saturated(sides, linear.variables)
    of_constraints = dict.fromkeys(
        (side // 2, tuple(sorted(normal.constraints.row(row)[1])))
        for row, side in enumerate(normal.first_origins)
    )
    found = [tuple(sorted(map(abs, each.objective[1]))) for each in aimed]
    found += [each for _, each in of_constraints]
    return [multiset for multiset in found if multiset and multiset[-1] > 1]
