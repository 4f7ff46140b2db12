"""Cutting planes: assumptions, counting problems and cliques."""

import itertools
import random
from importlib import import_module
from pathlib import Path

import pytest

import optbase
from optbase.opb import parse_problem
from optbase.problem.cliques import Cliques
from optbase.problem.problem import Problem
from optbase.problem.store import Store
from relaxation.problems import random_problem, satisfies, total


def test_a_core_is_a_conflicting_subset_of_the_assumptions():
    smaller = 0
    for seed in range(200):
        rng = random.Random(seed)
        variables, rows, objective = random_problem(rng, 8, 4, [1, 9, 2**40, 2**70])
        solver = optbase.Solver()
        for literals, weights, lower, upper in rows:
            for relation, bound in ((">=", lower), ("<=", upper)):
                if bound is not None:
                    solver.add(literals, weights, relation, bound)
        solver.minimize(*objective)
        assumptions = [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), 5)]
        result = solver.solve(assumptions, search="cutting_planes")
        units = [([each], [1], 1, None) for each in result.core or assumptions]
        everything = itertools.product((False, True), repeat=variables)
        values = [total(*objective, each) for each in everything if satisfies(rows + units, each)]
        assert result.objective == min(values, default=None)
        assert (result.status == "UNSAT") == (not values)
        assert set(result.core or ()) <= set(assumptions)
        smaller += 1 < len(result.core or ()) < 5
    assert smaller > 30


@pytest.mark.parametrize(
    ("family", "arguments"),
    [
        ("pigeonhole", (40, False)),
        ("pigeonhole", (40, True)),
        ("subset_cardinality", (100,)),
        ("even_colouring", (6, 20)),
    ],
)
def test_counting_problems_take_little_work(monkeypatch, family, arguments):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    counting = import_module("counting")
    problem = parse_problem(counting.opb(getattr(counting, family)(*arguments)))
    result = optbase.solve(problem, timeout=60, search="cutting_planes")
    assert result.status == "UNSAT"
    assert result.statistics["cutting_planes"]["work"] < 10**7


def test_cliques_and_the_clauses_left_have_the_models_of_all_clauses():
    found = 0
    for seed in range(100):
        rng, store = random.Random(seed), Store()
        literals = [rng.choice((v, v, v, -v)) for v in range(1, 9)] + [-1, -2]
        for pair in itertools.combinations(literals, 2):
            if abs(pair[0]) != abs(pair[1]) and rng.random() < 0.5:
                store.append(pair, [1, 1], 1, None)
        cliques = Cliques(store, 8)
        while cliques.search(5):
            pass
        merged = cliques.merged(Problem(8, store)).constraints
        before = [store.row(row) for row in range(len(store))]
        after = [merged.row(row) for row in range(len(merged))]
        found += sum(len(row[0]) > 2 for row in after)
        for each in itertools.product((False, True), repeat=8):
            assert satisfies(before, each) == satisfies(after, each)
        assert all(len(set(map(abs, row[0]))) == len(row[0]) for row in after)
    assert found > 100
