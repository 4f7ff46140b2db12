"""Presolve keeps the optimum, and its models map back to solutions of the same value."""

import itertools
import random
import subprocess
import sys
from collections import Counter

import pytest

import optbase
from optbase.problem.presolve import REDUCTIONS, Presolve
from relaxation.problems import as_opb, enumerate_solutions, satisfies, shared_for, total


def sparse_problem(rng, variables=9):
    """Short rows of the kinds that the reductions look for, mostly of one polarity."""
    rows, scale = [], rng.choice([1, 1, 1, 2**31, 2**61, 2**70])
    signs = rng.choice([[1], [1, 1, 1, -1], [1, -1]])
    for _ in range(rng.randint(2, 9)):
        size = rng.choice([2, 2, 2, 3, 3, 4, 5])
        literals = [v * rng.choice(signs) for v in rng.sample(range(1, variables + 1), size)]
        ones, weights = (
            [1] * size,
            [rng.randint(1, 4) * scale + rng.randint(0, 1) for _ in literals],
        )
        some = sum(rng.sample(weights, rng.randint(1, size - 1)))
        pairs = [([-a, -b], [1, 1], 1, None) for a, b in itertools.combinations(literals, 2)]
        rows += rng.choice(
            [
                *[[(literals, ones, 1, None)]] * 3,
                [(literals, ones, None, 1)],
                [(literals, ones, 1, 1)],
                [(literals, weights, some, None)],
                [(literals, weights, some, some + rng.randint(0, 2))],
                pairs,
            ]
        )
    costly = rng.sample(range(1, variables + 1), rng.choice([0, 4, variables]))
    costs = [rng.randint(1, 3) * rng.choice([1, scale]) for _ in costly]
    return variables, rows, ([v * rng.choice(signs) for v in costly], costs)


def check_presolve(seeds):
    """Returns for how many problems each reduction did something."""
    used = Counter()
    for seed in seeds:
        stated = variables, rows, objective = sparse_problem(random.Random(seed))
        result = Presolve(shared_for(stated).problem, [], 10**6)
        problem, store = result.problem, result.problem.constraints
        left = [store.row(row) for row in range(len(store))]
        left += [([literal], [1], 1, None) for literal in problem.fixed]
        kept = enumerate_solutions(variables, left, problem.objective)
        for model, value in kept.items():
            restored = result.definitions.restore(bytes(model))
            assert satisfies(rows, restored)
            assert total(*objective, restored) == value + problem.offset
        best = min(kept.values()) + problem.offset if kept else None
        assert best == min(enumerate_solutions(*stated).values(), default=None)
        used.update(name for name in REDUCTIONS if result.counts[name])
    return used


def test_each_reduction_keeps_the_optimum():
    used = check_presolve(range(1500))
    assert min(used[name] for name in REDUCTIONS) >= 10, used


def test_uncompiled_presolve_stays_within_its_words(uncompiled):
    script = "from problem.test_presolve import *; check_presolve(range(150))"
    subprocess.run([sys.executable, "-c", script], check=True, env=uncompiled)


@pytest.mark.parametrize("presolve", [True, False])
def test_optimum_is_the_same_with_and_without(presolve):
    for seed in range(60):
        problem = sparse_problem(random.Random(seed))
        result = optbase.solve(as_opb(*problem), search="core_guided", presolve=presolve)
        assert result.objective == min(enumerate_solutions(*problem).values(), default=None)


def test_solutions_that_later_constraints_need_are_kept():
    solver = optbase.Solver()
    solver.add_clause([1, 2])
    solver.minimize([1, 2], [1, 5])  # 2 is dominated
    assert solver.solve(search="core_guided").objective == 1
    assert solver.solve([-1], search="core_guided").objective == 5
    solver.add_clause([2])
    assert solver.solve(search="core_guided").model == {1: False, 2: True}
