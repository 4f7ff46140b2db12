"""optbase.Solver, through seeded sequences of calls, against enumeration."""

import itertools
import random
from types import SimpleNamespace

import pytest

import optbase
from solver.problems import RELATIONS, random_clauses

VARIABLES = [3, 1, 9, 4, 2_000_000_000, 17, 5, 8]


def total(literals, weights, model):
    return sum(w for lit, w in zip(literals, weights, strict=True) if model[abs(lit)] == (lit > 0))


def having(literals, models):
    return [model for model in models if all(model[abs(lit)] == (lit > 0) for lit in literals)]


def add_pigeonholes(solver, holes, guard):
    """Unsatisfiable where `guard` is true, and only after many conflicts."""
    pigeons = [[100 + holes * p + h for h in range(holes)] for p in range(holes + 1)]
    for pigeon in pigeons:
        solver.add_clause([-guard, *pigeon])
    for hole in zip(*pigeons, strict=True):
        for first, second in itertools.combinations(hole, 2):
            solver.add_clause([-first, -second])


@pytest.mark.parametrize("search", [None, "core_guided", "solution_improving"])
@pytest.mark.parametrize("seed", range(20))
def test_every_answer_of_a_growing_problem_matches_enumeration(seed, search):
    rng, solver, objective = random.Random(seed), optbase.Solver(), None
    assignments = itertools.product([False, True], repeat=len(VARIABLES))
    models = [dict(zip(VARIABLES, values, strict=True)) for values in assignments]
    planted = rng.choice(models)
    for step in range(14):
        known = VARIABLES[: 3 + step // 2]
        literals = [rng.choice(known) * rng.choice([1, -1]) for _ in range(rng.randint(2, 6))]
        weights = [rng.randint(-9, 30) << rng.choice([0, 0, 0, 70]) for _ in literals]
        if seed % 2 and step % 5 == 3:
            objective = literals, weights
            solver.minimize(*objective)
        elif step % 4 == 0:
            solver.add_clause(literals)
            models = [model for model in models if total(literals, [1] * len(literals), model)]
        else:
            relation = rng.choice([">=", "<=", ">", "<", "!=", "="])
            bound = total(literals, weights, planted) + {">": -1, "<": 1, "!=": 2}.get(relation, 0)
            solver.add(literals, weights, relation.replace("=", "==", relation == "="), bound)
            models = [m for m in models if RELATIONS[relation](total(literals, weights, m), bound)]

        assumed = [rng.choice(known) * rng.choice([1, -1]) for _ in range(rng.randint(0, 3))]
        result, allowed = solver.solve(assumed, search=search), having(assumed, models)
        if not allowed:
            assert result.status == "UNSAT"
            assert set(result.core) <= set(assumed)
            assert not having(result.core, models)
            continue
        assert result.status == ("OPTIMUM" if objective else "SAT")
        assert having([v if value else -v for v, value in result.model.items()], allowed)
        assert {abs(literal) for literal in literals + assumed} <= set(result.model)
        if objective:
            best = min(total(*objective, model) for model in allowed)
            assert result.objective == total(*objective, result.model) == best


def test_core_leaves_out_assumptions_that_play_no_part():
    solver = optbase.Solver()
    solver.add([1, 2, 3], [4, 3, 2], "<=", 6)
    solver.add_clause([4, 5])
    assert solver.solve([4, 1, -5, 2]).core == [1, 2]
    assert solver.solve([7, 4, -7]).core == [7, -7]
    assert solver.solve([4, 1, -5]).status == "SAT"


def test_what_was_learned_is_kept_for_the_next_solve():
    solver = optbase.Solver()
    add_pigeonholes(solver, 7, guard=1)
    first = solver.solve([1], search="core_guided")
    solver.add_clause([100, 101])
    again = solver.solve([1], search="core_guided")
    assert first.core == again.core == [1]
    work = [sum(tally["work"] for tally in each.statistics.values()) for each in (first, again)]
    assert work[1] < work[0] / 10


def test_solver_goes_on_after_a_timeout():
    solver = optbase.Solver()
    for clause in random_clauses():
        solver.add_clause([*(each + (1 if each > 0 else -1) for each in clause), -1])
    assert solver.solve([1], timeout=0.05).status == "UNKNOWN"
    assert solver.solve([-1]).status == "SAT"


def test_empty_problem_and_empty_clause():
    solver = optbase.Solver()
    assert solver.solve() == optbase.Result("SAT", model={})
    solver.add_clause([])
    assert solver.solve([1]) == optbase.Result("UNSAT", core=[])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (([1, 0], [1, 1], ">=", 1), ValueError, r"literals\[1\]"),
        (([1, 2], [1], ">=", 1), ValueError, "weights"),
        (([1, 2], [1, 0.5], ">=", 1), TypeError, r"weights\[1\]"),
        (([1, 2], [1, 1], "=>", 1), ValueError, "relation"),
        (([1, 2], [1, 1], ">=", 1.5), TypeError, "bound"),
    ],
)
def test_bad_constraint_is_named_and_changes_nothing(arguments, error, words):
    solver = optbase.Solver()
    with pytest.raises(error, match=words):
        solver.add(*arguments)
    assert solver.solve().model == {}


def test_callback_cannot_change_the_solver_that_is_running():
    solver = optbase.Solver()
    solver.minimize([1, 2], [1, 1])
    with pytest.raises(RuntimeError, match="in another call"):
        solver.solve(callback=lambda result: solver.add_clause([1]))
    assert solver.solve().objective == 0


def test_a_timeout_at_any_point_leaves_the_solver_right(monkeypatch):
    """The clock ticks once each time that it is read."""
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    monkeypatch.setattr("optbase.portfolio.deadline.monotonic", clock.monotonic)
    statuses = set()
    for ticks in range(30):
        solver = optbase.Solver()
        solver.add([1, 2, 3, 4], [16, 30, 54, 60], ">=", 87)
        statuses.add(solver.solve(timeout=ticks).status)
        solver.add([1, 2, 3, 4], [16, 30, 54, 60], "<=", 99)
        statuses.add(solver.solve(timeout=ticks).status)
        assert solver.solve().model == {1: False, 2: True, 3: False, 4: True}
        assert solver.solve([1]).status == "UNSAT"
    assert statuses == {"UNKNOWN", "SAT"}
