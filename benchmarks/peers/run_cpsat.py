"""CP-SAT (the package ortools) on one file of the plain rewriting, with one worker or N.

It fills the model's message itself: the modelling layer would add pandas to each start.
"""

import sys

from plain_opb import Incumbent, answer, read

LARGEST = 2**63 - 1


def main(path: str, workers: int) -> None:
    incumbent = Incumbent()
    from ortools.sat.python import cp_model_helper as sat  # numpy starts threads

    class Callback(sat.SolutionCallback):  # type: ignore[misc]
        def OnSolutionCallback(self) -> None:
            incumbent.improve(self.ObjectiveValue(), list(self.Response().solution))

    count, statements = read(path)
    model, optimises = sat.CpModelProto(), False
    for _ in range(count):
        model.variables.add().domain.extend([0, 1])
    for coefficients, variables, relation, bound in statements:
        if max(abs(bound), max(coefficients), -min(coefficients)) >= LARGEST:
            answer("UNSUPPORTED")
        if relation == b"min:":
            total, optimises = model.objective, True
        else:
            total = model.constraints.add().linear
            total.domain.extend([bound, bound if relation == b"=" else LARGEST])
        total.vars.extend([variable - 1 for variable in variables])
        total.coeffs.extend(coefficients)
    parameters = sat.SatParameters()
    parameters.num_workers = workers
    parameters.absolute_gap_limit = 0
    parameters.catch_sigint_signal = False
    solver = sat.SolveWrapper()
    solver.set_parameters(parameters)
    callback = Callback()
    solver.add_solution_callback(callback)
    response = solver.solve(model)
    if response.status == sat.CpSolverStatus.OPTIMAL:
        answer("OPTIMUM FOUND" if optimises else "SATISFIABLE", map(bool, response.solution))
    if response.status == sat.CpSolverStatus.MODEL_INVALID:
        answer("UNSUPPORTED")
    answer("UNSATISFIABLE" if response.status == sat.CpSolverStatus.INFEASIBLE else "UNKNOWN")


if __name__ == "__main__":
    main(sys.argv[-1], int(sys.argv[1]) if len(sys.argv) > 2 else 1)
