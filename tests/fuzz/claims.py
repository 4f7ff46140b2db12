"""Holds each fixed literal, lemma and bound of a run against the solutions of its problem.

A claim must hold for every improving solution. Presolve may remove solutions, so after it an
optimal one must be left that satisfies all the claims together.
"""

from contextlib import contextmanager
from unittest import mock

from fuzz import enumeration
from fuzz.case import Fault
from fuzz.problem import Constraint, Problem, total
from optbase.portfolio.shared import Shared

STEPS = 3_000


def terms_of(literals, weights):
    return tuple((weight, (literal,)) for literal, weight in zip(literals, weights, strict=True))


class Known:
    """The solutions of the normalised problem with their values, if they are few enough."""

    def __init__(self, shared):
        problem, store = shared.problem, shared.problem.constraints
        rows = [Constraint(terms_of([x], [1]), ">=", 1) for x in problem.fixed + shared.assumptions]
        for literals, weights, *bounds in map(store.row, range(len(store))):
            sides = [pair for pair in zip((">=", "<="), bounds, strict=True) if pair[1] is not None]
            rows += [Constraint(terms_of(literals, weights), *side) for side in sides]
        is_small = problem.variables < 100
        found = is_small and enumeration.solutions(Problem(problem.variables, tuple(rows)), STEPS)
        objective = terms_of(*problem.objective)
        self.values = {each: total(objective, each) + problem.offset for each in found or ()}
        self.is_presolved = False

    def judge(self, shared, claim, holds):
        improving = {each: value for each, value in self.values.items() if value < shared.cutoff}
        self.values = {each: value for each, value in improving.items() if holds(each, value)}
        if self.is_presolved:
            is_false = min(self.values.values(), default=None) != min(
                improving.values(), default=None
            )
        else:
            is_false = len(self.values) < len(improving)
        if is_false:
            raise Fault("false claim", f"{claim} cuts off a solution below {shared.cutoff}")


@contextmanager
def checked_claims():
    def known(shared):
        if "known" not in vars(shared):
            shared.known = Known(shared)
        return shared.known

    def watching(name, holds):
        method = getattr(Shared, name)

        def watched(shared, *arguments):
            if type(shared) is Shared:  # a neighbourhood has left rows out
                claim = f"{name}{arguments}"
                known(shared).judge(shared, claim, lambda *solution: holds(*solution, *arguments))
            method(shared, *arguments)

        return mock.patch.object(Shared, name, watched)

    def presolve(shared, allowance, method=Shared.presolve):
        known(shared).is_presolved = True
        return method(shared, allowance)

    with (
        watching("fix", lambda true, value, literal, step=0: literal in true),
        watching("raise_bound", lambda true, value, bound, step=0: value >= bound),
        watching(
            "learn", lambda true, _, by, row, step=0: total(terms_of(*row[:2]), true) >= row[2]
        ),
        mock.patch.object(Shared, "presolve", presolve),
    ):
        yield
