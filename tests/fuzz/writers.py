"""Modelling tools and solvers, each made to write a model as LP or MPS.

A writer gets doubles, as it would from a user. Each imports its tool when it is first called.
"""

from math import inf


def doubles(terms):
    """A coefficient is a product, so it has the error of an operation: 3 * 0.1 is not 0.3."""
    return [(weight.numerator * (1 / weight.denominator), column) for weight, column in terms]


def ends(item, infinite=None):
    lower = (infinite and -infinite) if item.lower is None else float(item.lower)
    return lower, infinite if item.upper is None else float(item.upper)


def by_pulp(model, path):
    import pulp

    problem = pulp.LpProblem("fuzz", pulp.LpMaximize if model.maximises else pulp.LpMinimize)
    columns = [problem.add_variable(each.name, *ends(each), "Integer") for each in model.columns]

    def total(terms):
        return pulp.lpSum(weight * columns[column] for weight, column in doubles(terms))

    problem += total(model.objective)
    for row in model.rows:
        lower, upper = ends(row)
        if lower == upper:
            problem += total(row.terms) == lower
            continue
        if lower is not None:
            problem += total(row.terms) >= lower
        if upper is not None:
            problem += total(row.terms) <= upper
    (problem.writeLP if path.suffix == ".lp" else problem.writeMPS)(str(path))


def by_pyomo(model, path):
    import pyomo.environ as pyomo

    problem, columns = pyomo.ConcreteModel(), []
    for each in model.columns:
        domain = pyomo.Binary if (each.lower, each.upper) == (0, 1) else pyomo.Integers
        columns.append(pyomo.Var(within=domain, bounds=ends(each)))
        problem.add_component(each.name, columns[-1])

    def total(terms):
        return sum(weight * columns[column] for weight, column in doubles(terms))

    problem.goal = pyomo.Objective(
        expr=total(model.objective) + float(model.constant),
        sense=pyomo.maximize if model.maximises else pyomo.minimize,
    )
    problem.rows = pyomo.ConstraintList()
    for row in model.rows:
        lower, upper = ends(row)
        problem.rows.add((lower, total(row.terms), upper))
    problem.write(str(path), io_options={"symbolic_solver_labels": True})


def by_highs(model, path):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    for each in model.columns:
        highs.addIntegral(*ends(each, inf), name=each.name)
    for weight, column in doubles(model.objective):
        highs.changeColCost(column, weight)
    highs.changeObjectiveOffset(float(model.constant))
    if model.maximises:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for row in model.rows:
        weights, columns = zip(*doubles(row.terms), strict=True)
        highs.addRow(*ends(row, inf), len(columns), columns, weights)
    highs.writeModel(str(path))


def by_scip(model, path):
    import pyscipopt

    scip = pyscipopt.Model()
    scip.hideOutput()
    columns = [scip.addVar(each.name, "I", *ends(each)) for each in model.columns]

    def total(terms):
        return pyscipopt.quicksum(weight * columns[column] for weight, column in doubles(terms))

    sense = "maximize" if model.maximises else "minimize"
    scip.setObjective(total(model.objective) + float(model.constant), sense)
    for number, row in enumerate(model.rows):
        scip.addCons(pyscipopt.ExprCons(total(row.terms), *ends(row)), f"row{number}")
    scip.writeProblem(str(path), verbose=False)


def by_glpk(model, path):
    import swiglpk as glpk

    def bounds(item):
        lower, upper = ends(item)
        if lower is None:
            return glpk.GLP_FR if upper is None else glpk.GLP_UP, 0, upper or 0
        kind = glpk.GLP_LO if upper is None else glpk.GLP_FX if lower == upper else glpk.GLP_DB
        return kind, lower, upper or 0

    glpk.glp_term_out(glpk.GLP_OFF)
    problem = glpk.glp_create_prob()
    for each in model.columns:
        number = glpk.glp_add_cols(problem, 1)
        glpk.glp_set_col_name(problem, number, each.name)
        glpk.glp_set_col_kind(problem, number, glpk.GLP_IV)
        glpk.glp_set_col_bnds(problem, number, *bounds(each))
    glpk.glp_set_obj_dir(problem, glpk.GLP_MAX if model.maximises else glpk.GLP_MIN)
    for weight, column in [*doubles(model.objective), (float(model.constant), -1)]:
        glpk.glp_set_obj_coef(problem, column + 1, weight)
    for row in model.rows:
        number, size = glpk.glp_add_rows(problem, 1), len(row.terms)
        columns, weights = glpk.intArray(size + 1), glpk.doubleArray(size + 1)
        for place, (weight, column) in enumerate(doubles(row.terms), 1):
            columns[place], weights[place] = column + 1, weight
        glpk.glp_set_mat_row(problem, number, size, columns, weights)
        glpk.glp_set_row_bnds(problem, number, *bounds(row))
    if path.suffix == ".lp":
        glpk.glp_write_lp(problem, None, str(path))
    else:
        layout = glpk.GLP_MPS_DECK if len(model.rows) % 2 else glpk.GLP_MPS_FILE
        glpk.glp_write_mps(problem, layout, None, str(path))
    glpk.glp_delete_prob(problem)


WRITERS = {"pulp": by_pulp, "pyomo": by_pyomo, "highs": by_highs, "scip": by_scip, "glpk": by_glpk}

# What a tool's file does not hold, so that no reader could know it.
LOSES_CONSTANT = {("pulp", "lp"), ("pulp", "mps"), ("glpk", "lp")}
LOSES_SENSE = LOSES_THIRDS = {("glpk", "mps")}  # it prints ten digits
