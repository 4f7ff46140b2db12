"""What an exported CNF says of its problem, as an independent SAT solver finds."""

from pysat.solvers import Solver

from fuzz.case import Fault, Outcome
from fuzz.problem import renamed
from solver.runs import Dimacs

LARGEST = 1 << 20  # bytes; a larger file takes too long to read
MOST_MODELS = 100
PROPAGATIONS = 1_000_000


def read_export(path, case, statistics):
    if path.stat().st_size > LARGEST:
        return Outcome()
    cnf = Dimacs(path)
    largest = max((abs(each) for clause in cnf.clauses for each in clause), default=0)
    if len(cnf.clauses) != cnf.declared_clauses or largest > cnf.variables:
        raise ValueError("the CNF does not match its header")
    sizes = {"variables": cnf.variables, "clauses": len(cnf.clauses)}
    sizes["literals"] = sum(map(len, cnf.clauses))
    for name, size in sizes.items():
        if statistics.get(name, size) != size:
            raise Fault("false statistic", f"{statistics[name]:.0f} {name}, in place of {size}")
    numbers = {each: cnf.names[f"x{each}"] for each in range(1, case.problem.variables + 1)}
    with Solver(name="glucose4", bootstrap_with=cnf.clauses) as solver:
        solver.add_clause([cnf.variables, -cnf.variables])  # declares those that are in no clause
        solver.prop_budget(PROPAGATIONS)
        excluded = solver.solve_limited(list(renamed(case.planted, numbers))) is False
        models, found = [], None
        while len(models) < MOST_MODELS and (found := solver.solve_limited()):
            true = set(solver.get_model())
            models.append(frozenset(v if number in true else -v for v, number in numbers.items()))
            blocked = renamed(models[-1], numbers)
            if "--exact" in case.flags:  # then a model that comes again has another extension
                blocked = [each if each in true else -each for each in range(1, cnf.variables + 1)]
            solver.add_clause([-each for each in blocked])
    return Outcome(
        listed=tuple(models),
        listed_all=found is False,
        excluded=(case.planted,) * excluded,
        counters=sizes,
    )
