"""Exact (the package exact) on one file of the plain rewriting, with its default options."""

import sys

import exact
from plain_opb import Incumbent, answer, read

SLICE_SECONDS = 0.05  # it has no callback, and keeps other threads from running


def main(path: str) -> None:
    incumbent = Incumbent()
    count, statements = read(path)
    solver, optimises = exact.Exact([("verbosity", "0")]), False
    names = [f"x{number}" for number in range(1, count + 1)]
    for name in names:
        solver.addVariable(name)
    for coefficients, variables, relation, bound in statements:
        terms = list(zip(coefficients, [names[each - 1] for each in variables], strict=True))
        if relation == b"min:":
            optimises = True
            solver.setObjective(terms)
        else:
            solver.addConstraint(terms, True, bound, relation == b"=", bound)
    best = None
    while solver.runFull(optimises, SLICE_SECONDS) == "TIMEOUT":
        if solver.hasSolution() and best != solver.getBestSoFar():
            best = solver.getBestSoFar()
            incumbent.improve(best, solver.getLastSolutionFor(names))
    if solver.hasSolution():
        answer("OPTIMUM FOUND" if optimises else "SATISFIABLE", solver.getLastSolutionFor(names))
    answer("UNSATISFIABLE")


if __name__ == "__main__":
    main(sys.argv[1])
