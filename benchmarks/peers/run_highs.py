"""HiGHS (the package highspy) on one file of the plain rewriting: one thread, and no gap."""

import sys

from plain_opb import Incumbent, answer, read


def main(path: str) -> None:
    incumbent = Incumbent()
    import highspy  # numpy starts threads
    import numpy as np

    count, statements = read(path)
    costs, optimises = np.zeros(count), False
    columns: list[int] = []
    values: list[int] = []
    starts, lower, upper = [0], [], []
    for coefficients, variables, relation, bound in statements:
        if relation == b"min:":
            costs[np.array(variables) - 1], optimises = coefficients, True
            continue
        columns += variables
        values += coefficients
        starts.append(len(columns))
        lower.append(bound)
        upper.append(bound if relation == b"=" else highspy.kHighsInf)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    everything = np.arange(count, dtype=np.int32)
    solver.addVars(count, np.zeros(count), np.ones(count))
    solver.changeColsCost(count, everything, costs)
    solver.changeColsIntegrality(count, everything, np.ones(count, dtype=np.uint8))
    added = solver.addRows(
        len(lower),
        np.array(lower, dtype=float),
        np.array(upper, dtype=float),
        len(columns),
        np.array(starts[:-1], dtype=np.int32),
        np.array(columns, dtype=np.int32) - 1,
        np.array(values, dtype=float),
    )
    if added == highspy.HighsStatus.kError:
        answer("UNSUPPORTED")
    solver.cbMipImprovingSolution.subscribe(
        lambda event: incumbent.improve(
            event.data_out.objective_function_value, event.data_out.mip_solution.copy()
        )
    )
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        model = [value > 0.5 for value in solver.getSolution().col_value]
        answer("OPTIMUM FOUND" if optimises else "SATISFIABLE", model)
    refuted = solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    answer("UNSATISFIABLE" if refuted else "UNKNOWN")


if __name__ == "__main__":
    main(sys.argv[1])
