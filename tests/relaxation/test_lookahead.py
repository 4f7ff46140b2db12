"""Branch and bound on soft clauses, against enumeration."""

import itertools
import random
import subprocess
import sys

import optbase
from optbase.opb import parse_problem
from solver.runs import INPUTS


def soft_clauses(seed):
    """A problem, and the costs of its solutions."""
    rng, lines, rows = random.Random(seed), ["soft: ;"], []
    heaviest = rng.choice([1, 1, 9, 2**50])
    for _ in range(rng.randint(15, 50)):
        chosen = rng.sample(range(1, 9), rng.choice([1, 2, 2, 2, 2, 3, 3]))
        clause = [rng.choice((v, -v)) for v in chosen]
        weight = None if rng.random() < 0.08 else rng.randint(1, heaviest)
        terms = " ".join(f"+1 {'~' * (each < 0)}x{abs(each)}" for each in clause)
        lines.append(f"{f'[{weight}]' if weight else ''} {terms} >= 1 ;")
        rows.append((weight, clause))
    costs = []
    for model in itertools.product((False, True), repeat=8):
        paid = [w for w, each in rows if all(model[abs(x) - 1] != (x > 0) for x in each)]
        costs += [] if None in paid else [sum(paid)]
    return parse_problem("\n".join(lines)), costs


def check_soft_clauses(seeds):
    """Returns how many it settled."""
    settled = 0
    for seed in seeds:
        problem, costs = soft_clauses(seed)
        result = optbase.solve(problem, search="lookahead", presolve=seed % 4 == 0)
        if result.status in ("OPTIMUM", "UNSAT"):
            assert result.objective == min(costs, default=None)
            settled += result.statistics.get("lookahead", {}).get("solutions", 0) > 0
    return settled


def test_optimum_is_that_of_enumeration():
    assert check_soft_clauses(range(300)) > 150


def test_uncompiled_code_stays_within_its_arrays_and_words(uncompiled):
    script = "from relaxation.test_lookahead import *; assert check_soft_clauses(range(30))"
    subprocess.run([sys.executable, "-c", script], check=True, env=uncompiled)


def test_dense_soft_pairs_are_proved():
    result = optbase.solve(INPUTS / "soft-pairs.wbo", timeout=120)
    assert (result.status, result.objective) == ("OPTIMUM", 62)
