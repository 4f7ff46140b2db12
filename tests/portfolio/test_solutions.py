"""The searches for solutions, hints, and stopping at a gap."""

import random
import subprocess
import sys

import pytest

import optbase
from optbase.problem import FREE
from optbase.problem.restriction import Restriction
from optbase.searches.large_neighbourhood.part import Part
from problem.test_presolve import sparse_problem
from relaxation.problems import as_opb, enumerate_solutions, satisfies, shared_for, tight_problem
from relaxation.test_larger_problems import assignment, covering, highs_optimum


def walk_small_problems(count):
    """Returns on how many local search alone reaches the optimum, of those that have one."""
    reached = solvable = 0
    for seed in range(count):
        problem = sparse_problem(random.Random(seed))
        best = min(enumerate_solutions(*problem).values(), default=None)
        result = optbase.solve(
            as_opb(*problem),
            timeout=None if best is not None else 0.01,
            search="local_search",
            presolve=False,
            callback=lambda result, best=best: result.objective == best,
        )
        solvable += best is not None
        reached += best is not None and result.objective == best
    return reached, solvable


def test_local_search_reaches_the_optimum_of_small_problems():
    reached, solvable = walk_small_problems(100)
    assert reached >= 0.95 * solvable > 50


def test_uncompiled_searches_for_solutions_stay_within_their_arrays(uncompiled):
    script = """
from portfolio.test_solutions import *
from fuzz.stress import hurried
with hurried():
    for seed in range(12):
        problem = as_opb(*tight_problem(random.Random(seed), 12, [5, 2**70][seed % 2]))
        optbase.solve(problem, 0.15, search="local_search,large_neighbourhood")
        optbase.solve(as_opb(*sparse_problem(random.Random(seed))), 0.05, search="local_search")
"""
    subprocess.run([sys.executable, "-c", script], check=True, env=uncompiled)


@pytest.mark.parametrize("family", [covering, assignment])
def test_neighbourhoods_take_a_poor_solution_near_the_optimum_of_highs(family):
    problem = family(random.Random(0))
    best, stated = highs_optimum(*problem), as_opb(*problem)
    first = optbase.solve(stated, search="solution_improving", callback=lambda result: True)
    result = optbase.solve(
        stated,
        search="large_neighbourhood",
        hint=first.model,
        callback=lambda result: result.objective == best,
    )
    assert best <= result.objective <= 1.05 * best < 0.9 * first.objective


def test_neighbourhoods_that_propagation_refutes_count_as_work(monkeypatch):
    made, make = [], Part.__init__
    monkeypatch.setattr(Part, "__init__", lambda *given: made.append(make(*given)))
    problem = as_opb(3, [([1, 2, 3], [1, 1, 1], 1, None)], ([1, 2, 3], [1, 2, 3]))
    result = optbase.solve(problem, search="large_neighbourhood", hint={"x1": True}, presolve=False)
    assert result.statistics["large_neighbourhood"]["work"] > 20_000 * len(made) > 0


def test_a_restriction_has_the_solutions_that_agree_with_it():
    checked = 0
    for seed in range(200):
        rng = random.Random(seed)
        stated = tight_problem(rng, 8, rng.choice([9, 2**61, 2**70]))
        problem, solutions = shared_for(stated).problem, enumerate_solutions(*stated)
        if not solutions or problem.fixed:
            continue
        values = bytes(rng.choice([each, FREE]) for each in rng.choice(list(solutions)))
        part = Restriction(problem, values)
        small, store = part.problem, part.problem.constraints
        rows = [store.row(row) for row in range(len(store))]
        found = enumerate_solutions(small.variables, rows, small.objective)
        found = {part.whole(bytes(each)): cost + small.offset for each, cost in found.items()}
        agree = [
            x for x in solutions if all(v in (FREE, b) for v, b in zip(values, x, strict=True))
        ]
        assert found == {bytes(each): solutions[each] for each in agree}
        checked += len(found) > 1
    assert checked > 30


@pytest.fixture(scope="module")
def planted():
    """Long equalities that no search solves soon, and their solution."""
    rng, names = random.Random(1), list(range(1, 121))
    model, rows = [rng.random() < 0.5 for _ in names], []
    for _ in range(10):
        weights = [rng.randint(1, 10**6) for _ in names]
        value = sum(weight for weight, true in zip(weights, model, strict=True) if true)
        rows.append((names, weights, value, value))
    assert satisfies(rows, model)
    return as_opb(120, rows, ([], [])), {f"x{v}": model[v - 1] for v in names}


@pytest.mark.parametrize("kind", ["full", "partial", "infeasible"])
def test_a_hint_leads_to_the_solution_near_it(planted, kind):
    problem, model = planted
    hint = dict(list(model.items())[8:]) if kind == "partial" else dict(model)
    hint["x50"] ^= kind == "infeasible"
    assert optbase.solve(problem, timeout=20, hint=hint).model == model


def test_a_solver_takes_literals_or_a_model_as_its_hint():
    solver = optbase.Solver()
    solver.add([1, 2, 3], [1, 1, 1], "=", 1)
    for chosen in (1, 2, 3):
        model = {variable: variable == chosen for variable in (1, 2, 3)}
        assert solver.solve(hint=[chosen, 99]).model == solver.solve(hint=model).model == model


def test_a_hint_with_an_unknown_name_is_refused(planted):
    with pytest.raises(ValueError, match='no variable "y"'):
        optbase.solve(planted[0], hint={"y": True})


def test_a_run_stops_within_its_gap():
    problem = covering(random.Random(0))
    result = optbase.solve(as_opb(*problem), gap=0.5)
    assert result.status == "FEASIBLE"
    assert result.objective / 2 <= result.bound <= highs_optimum(*problem) <= result.objective
