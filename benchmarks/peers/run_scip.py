"""SCIP (the package pyscipopt) on one file of the plain rewriting, with its default options."""

import sys

import pyscipopt
from plain_opb import answer


def main(path: str) -> None:
    with open(path) as lines:
        count, optimises = int(next(lines).split()[2]), next(lines).startswith("min:")
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path, "opb")
    solver.optimize()
    if solver.getStatus() == "optimal":
        true = {variable.name for variable in solver.getVars() if solver.getVal(variable) > 0.5}
        model = [f"x{number}" in true for number in range(1, count + 1)]
        answer("OPTIMUM FOUND" if optimises else "SATISFIABLE", model)
    answer("UNSATISFIABLE" if solver.getStatus() == "infeasible" else "UNKNOWN")


if __name__ == "__main__":
    main(sys.argv[1])
