"""Lists the sets of projects that fit a budget and bring enough, with your own SAT solver."""

from pysat.solvers import Solver

import optbase

PROJECTS = {  # cost and benefit
    "bridge": (540, 81),
    "clinic": (300, 55),
    "library": (160, 22),
    "park": (120, 19),
    "school": (600, 96),
    "tram": (480, 64),
}
BUDGET, WANTED = 1200, 175

variables = list(range(1, len(PROJECTS) + 1))
costs, benefits = zip(*PROJECTS.values(), strict=True)
affordable = optbase.encode(variables, costs, "<=", BUDGET)
worthwhile = optbase.encode(variables, benefits, ">=", WANTED, top_id=affordable.nv)

portfolios = []
with Solver(bootstrap_with=[*affordable, *worthwhile]) as solver:
    while solver.solve():
        model = solver.get_model()[: len(variables)]
        portfolios.append([name for name, x in zip(PROJECTS, model, strict=True) if x > 0])
        solver.add_clause([-x for x in model])
for names in sorted(portfolios):
    print(*names)
