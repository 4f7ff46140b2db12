"""Exact (the package exact) on one file of the plain rewriting, with its default options.

Its Python interface reads no files. This reads only the plain form, with no import and no check,
so as to add as little as it can to Exact's time.
"""

import os
import sys

import exact


def terms(words: list[str]) -> list[tuple[int, str]]:
    return list(zip(map(int, words[::2]), words[1::2], strict=True))


def main(path: str) -> None:
    solver = exact.Exact([("verbosity", "0")])
    optimises = False
    with open(path) as lines:
        names = [f"x{number}" for number in range(1, int(next(lines).split()[2]) + 1)]
        for name in names:
            solver.addVariable(name)
        for words in map(str.split, lines):
            if words[0] == "min:":
                optimises = True
                solver.setObjective(terms(words[1:-1]))
            else:
                bound = int(words[-2])
                solver.addConstraint(terms(words[:-3]), True, bound, words[-3] == "=", bound)
    solver.runFull(optimises)
    if solver.hasSolution():
        print("s OPTIMUM FOUND" if optimises else "s SATISFIABLE")
        values = zip(names, solver.getLastSolutionFor(names), strict=True)
        print("v", *(name if value else f"-{name}" for name, value in values))
    else:
        print("s UNSATISFIABLE")
    sys.stdout.flush()
    os._exit(0)  # freeing the solver is no part of solving


if __name__ == "__main__":
    main(sys.argv[1])
