"""NaPS (the package pynaps) on one file of the plain rewriting, with its default options."""

import sys

import naps
from plain_opb import finish

_CLAIMS = {"best": "OPTIMUM FOUND", "sat": "SATISFIABLE", "unsat": "UNSATISFIABLE"}


def main(path: str) -> None:
    config = naps.Config()
    with open(path) as lines:
        optimises = next(line for line in lines if line[0] != "*").startswith("min:")
    solver = naps.PbSolverMinimize(config) if optimises else naps.PbSolver(config)
    naps.parse_PB_file(config, path, solver)
    status = solver.coding()
    if status.name != "unsat":
        status = solver.solve()
    print("s", _CLAIMS.get(status.name, "UNKNOWN"))
    if status.name in ("best", "sat"):
        model = enumerate(solver.best_model)
        print("v", *(("" if value else "-") + solver.index2name(i) for i, value in model))
    finish()


if __name__ == "__main__":
    main(sys.argv[1])
