"""Flips a second of local search, on generated sparse problems."""

import random
import time

from optbase.compare.report.table import Table
from optbase.problem.normalise import normalise
from optbase.problem.problem import Problem
from optbase.problem.store import Store
from optbase.searches.local_search.walk import Walk

VARIABLES = 5000


def generated(
    rows: int, length: int, signs: tuple[int, ...], heaviest: int, costs: bool
) -> Problem:
    draw, store, everything = random.Random(0), Store(), range(1, VARIABLES + 1)
    for _ in range(rows):
        literals = [draw.choice(signs) * each for each in draw.sample(everything, length)]
        weights = [draw.randint(1, heaviest) for _ in literals]
        store.append(literals, weights, 1 if heaviest == 1 else sum(weights) // 3, None)
    objective = list(everything), [draw.randint(1, heaviest) for _ in everything]
    return normalise(Problem(VARIABLES, store, objective if costs else None))


def main() -> None:
    rows = []
    for name, problem in {
        "vertex cover": generated(2 * VARIABLES, 2, (1,), 1, True),
        "set cover": generated(VARIABLES, 6, (1,), 1, True),
        "3-SAT": generated(5 * VARIABLES, 3, (1, -1), 1, False),
        "weighted rows of 6": generated(VARIABLES, 6, (1,), 20, True),
    }.items():
        walk, start = Walk(problem, 0), time.process_time()
        walk.start(bytes(VARIABLES), False)
        while time.process_time() < start + 1:
            walk.search(10**6)
        rows.append([name, f"{walk.flips / (time.process_time() - start):,.0f}"])
    print(Table(["problem", "flips a second"], rows).markdown())


if __name__ == "__main__":
    main()
