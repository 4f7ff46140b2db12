"""The checker of `optbase.Solver`, which keeps the list of all solutions beside it."""

from itertools import count

import optbase
from fuzz.case import Fault
from fuzz.flags import draw_searches, may_give_up
from fuzz.generators import generate
from fuzz.problem import RELATIONS
from fuzz.scripts import Call, columns, linear_terms, total
from optbase.searches import SEARCHES

MOST_VARIABLES = 10
FAR = (31, 1000, 2**31 - 2)  # variables that a caller may well use


class CheckedSolver:
    def __init__(self):
        self.solver = optbase.Solver()
        self.variables, self.solutions = set(), [frozenset()]
        self.objective = None

    def declare(self, literals):
        for variable in sorted(set(map(abs, literals)) - self.variables):
            self.variables.add(variable)
            self.solutions = [true | {v} for true in self.solutions for v in (variable, -variable)]

    def add(self, terms, relation, bound):
        self.solver.add(*columns(terms), relation, bound)
        self.declare(columns(terms)[0])
        holds = RELATIONS[relation]
        self.solutions = [true for true in self.solutions if holds(total(terms, true), bound)]

    def add_clause(self, literals):
        self.solver.add_clause(literals)
        self.declare(literals)
        self.solutions = [true for true in self.solutions if not true.isdisjoint(literals)]

    def minimize(self, terms):
        self.solver.minimize(*columns(terms))
        self.declare(columns(terms)[0])
        self.objective = terms

    def solve(self, assumptions, first=False, **options):
        self.declare(assumptions)
        result = self.solver.solve(assumptions, callback=lambda _: first, **options)
        solutions = [true for true in self.solutions if true.issuperset(assumptions)]
        excused = "timeout" in options or may_give_up(options.get("search"))
        if result.status == "UNSAT":
            self.check_core(result.core, assumptions)
        elif result.status == "UNKNOWN" and not excused:
            raise Fault("false status", "UNKNOWN, with no limit")
        elif result.status != "UNKNOWN":
            self.check_model(result, solutions, may_stop=excused or first)
        if self.objective is not None and solutions:
            optimum = min(total(self.objective, true) for true in solutions)
            if result.status == "OPTIMUM" and result.objective != optimum:
                raise Fault("false optimum", f"{result.objective} in place of {optimum}")
            if result.bound is not None and result.bound > optimum:
                raise Fault("false bound", f"{result.bound}, above the optimum {optimum}")

    def check_core(self, core, assumptions):
        if not set(core) <= set(assumptions):
            raise Fault("false core", f"{core} is not among the assumptions")
        for part, kind in ((assumptions, "false UNSATISFIABLE"), (core, "false core")):
            if any(true.issuperset(part) for true in self.solutions):
                raise Fault(kind, f"a solution has {part}")

    def check_model(self, result, solutions, may_stop):
        model = frozenset(each if true else -each for each, true in result.model.items())
        if model not in solutions:
            raise Fault("false model", f"{result.model} is no solution")
        value = None if self.objective is None else total(self.objective, model)
        if result.objective != value:
            raise Fault("false value", f"{result.objective} in place of {value}")
        fitting = ["SAT"] if value is None else ["OPTIMUM", *["FEASIBLE"] * may_stop]
        if result.status not in fitting:
            raise Fault("false status", f"{result.status} in place of {fitting[0]}")

    @staticmethod
    def draw(rng, generators):
        """A problem's constraints in turn, with solves between them. Its variables are folded."""
        problem, planted = generate(rng, generators)
        names = rng.sample([*range(1, MOST_VARIABLES + 1), *FAR], MOST_VARIABLES)
        names = names[: problem.variables]
        planted = {name if at in planted else -name for at, name in zip(count(1), names)}

        def folded(terms):
            pairs = linear_terms(terms)
            return tuple((w, names[(abs(x) - 1) % len(names)] * (x // abs(x))) for w, x in pairs)

        sums = [folded(each.terms) for each in problem.constraints]
        objectives = [folded(problem.objective) or rng.choice(sums or [()]), *sums[:1]]
        optimises = rng.choice([0, 0.1, 0.4])  # without an objective, the SAT solver is kept
        for terms in rng.sample(sums, min(len(sums), 8)) + [None] * rng.randint(1, 3):
            yield draw_constraint(rng, terms, planted)
            if rng.random() < optimises:
                yield Call("minimize", rng.choice(objectives))
            for _ in range(rng.choice([0, 1, 1, 2])):
                yield draw_solve(rng, names)
        yield draw_solve(rng, names)


def draw_literals(rng, variables, size):
    return tuple(rng.choice([each, -each]) for each in rng.choices(sorted(variables), k=size))


def draw_constraint(rng, terms, planted):
    """A clause if there are no terms. The planted assignment satisfies most."""
    if not terms:
        return Call("add_clause", draw_literals(rng, planted, rng.choice([0, *[1, 2, 3, 4] * 10])))
    relation = rng.choices(list(RELATIONS), [5, 5, 1, 1, 1, 2])[0]
    slack = rng.choice([0, 1, abs(rng.choice(terms)[0]), -(rng.random() < 0.2)])
    offsets = {">=": -slack, "<=": slack, "=": 0, ">": -slack - 1, "<": slack + 1, "!=": slack}
    return Call("add", terms, (relation, total(terms, planted) + offsets[relation]))


def draw_solve(rng, variables):
    options = {
        "search": (0.6, draw_searches(rng, list(SEARCHES))),
        "seed": (0.1, rng.randrange(100)),
        "first": (0.1, True),
        "timeout": (0.08, rng.choice([0, 0.001 * rng.random()])),
    }
    chosen = {name: value for name, (chance, value) in options.items() if rng.random() < chance}
    return Call("solve", draw_literals(rng, variables, rng.choice([0, 0, 1, 2, 3, 6])), (), chosen)
