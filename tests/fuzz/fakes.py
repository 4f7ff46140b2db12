"""Subjects that answer by trying every assignment, each with one deliberate fault."""

from dataclasses import replace
from itertools import count, product

from fuzz.case import Outcome
from fuzz.executable import Executable
from fuzz.flags import draw_flags
from fuzz.problem import scaled
from fuzz.scripts import Call


def assignments(variables):
    return map(frozenset, product(*((-each, each) for each in range(1, variables + 1))))


class Honest:
    TASKS, GOALS, REWRITINGS, BRIEF = Executable.TASKS, 0.15, 1, 0
    MOST_VARIABLES = 10

    def draw_flags(self, rng, problem, task):
        return draw_flags(rng, problem, ())

    def solutions(self, problem):
        return list(filter(problem.is_solution, assignments(problem.variables)))

    def run(self, case):
        problem = case.problem
        if problem.variables > self.MOST_VARIABLES:
            return Outcome(refused=True)
        solutions = self.solutions(problem)
        listing = case.task in ("all", "cnf")
        outcome = Outcome("UNSATISFIABLE", listed=(*solutions,) * listing, listed_all=listing)
        if not solutions:
            return outcome
        best = min(solutions, key=problem.cost)
        values = (problem.value(best),) if problem.sense else ()
        status = "OPTIMUM FOUND" if problem.sense and case.task == "solve" else "SATISFIABLE"
        return replace(outcome, status=status, model=best, values=values, bounds=values)


class Doubles(Honest):
    """Also wants each constraint to hold in floating point, and so loses solutions."""

    def solutions(self, problem):
        rounded = problem.with_sums(lambda terms: (scaled(terms, 1.0), 0))
        rounded = replace(rounded, top=None, goal=None)
        return list(filter(rounded.is_solution, super().solutions(problem)))


class Careless(Honest):
    """Overlooks the last constraint."""

    def solutions(self, problem):
        return super().solutions(replace(problem, constraints=problem.constraints[:-1]))


class Hasty(Honest):
    """Calls its first solution optimal."""

    def solutions(self, problem):
        return super().solutions(problem)[:1]

    def run(self, case):
        return replace(super().run(case), listed_all=False)


class Bold(Honest):
    """Proves a bound one past the optimum."""

    def run(self, case):
        outcome = super().run(case)
        return replace(outcome, bounds=tuple(each + case.problem.sign for each in outcome.bounds))


class Forgetful(Honest):
    """Leaves the last solution out of a listing."""

    def run(self, case):
        outcome = super().run(case)
        return replace(outcome, listed=outcome.listed[:-1])


class Moody(Honest):
    """Spends more work each time."""

    def __init__(self):
        self.runs = count()

    def run(self, case):
        return replace(super().run(case), counters={"clauses": next(self.runs)})


class Endless(Honest):
    def run(self, case):
        return Outcome(stopped=True)


class Overflowing:
    """A checker of calls that fails on a weight of over 8 bits."""

    def take(self, terms, bound, **options):
        bytes(weight for weight, _ in terms)

    @staticmethod
    def draw(rng, generators):
        for top in (10, 100, 2**40, 10):
            yield Call("take", tuple((rng.randrange(top), 1) for _ in range(9)), (5,), {"a": 1})
