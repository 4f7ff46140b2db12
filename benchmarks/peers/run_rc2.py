"""RC2 (the package python-sat) on one WCNF file, as its `-c b` runs it for the MaxSAT Evaluation.

That is stratified, with at-most-one detection, core exhaustion and core minimisation.
"""

import sys

from plain_opb import finish
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF


def main(path: str) -> None:
    formula = WCNF(from_file=path)
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    solver = kind(formula, solver="g3", adapt=True, exhaust=True, minz=True)
    model = solver.compute()
    if model is None:
        print("s UNSATISFIABLE")
    else:
        true = set(model)
        bits = "".join(
            "01"[variable in true] for variable in range(1, _variables(path, formula.nv) + 1)
        )
        print(f"o {solver.cost}\ns OPTIMUM FOUND\nv {bits}")
    finish()


def _variables(path: str, used: int) -> int:
    """The header may declare more than the clauses use."""
    with open(path) as file:
        words = next((line.split() for line in file if line.strip()[:1] not in "c"), [])
    return max(used, int(words[2])) if words[:1] == ["p"] else used


if __name__ == "__main__":
    main(sys.argv[1])
