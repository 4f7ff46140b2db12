"""SCIP (the package pyscipopt) on one file of the plain rewriting, with its default options."""

import sys

from plain_opb import Incumbent, answer


def main(path: str) -> None:
    incumbent = Incumbent()
    import pyscipopt  # numpy starts threads

    with open(path) as lines:
        count, optimises = int(next(lines).split()[2]), next(lines).startswith("min:")
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path, "opb")
    variables = {variable.name: variable for variable in solver.getVars()}
    ordered = [variables.get(f"x{number}") for number in range(1, count + 1)]

    def model() -> list[bool]:
        best = solver.getBestSol()
        return [each is not None and solver.getSolVal(best, each) > 0.5 for each in ordered]

    def found(*_: object) -> None:
        incumbent.improve(solver.getSolObjVal(solver.getBestSol()), model())

    solver.attachEventHandlerCallback(found, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])
    solver.optimizeNogil()
    if solver.getStatus() == "optimal":
        answer("OPTIMUM FOUND" if optimises else "SATISFIABLE", model())
    answer("UNSATISFIABLE" if solver.getStatus() == "infeasible" else "UNKNOWN")


if __name__ == "__main__":
    main(sys.argv[1])
