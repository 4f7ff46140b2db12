"""Expected values come from CPMpy's default solver, and from evaluating the constraints."""

import random

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus
from cpmpy.transformations.get_variables import get_variables_model
from cpmpy.transformations.normalize import toplevel_list

from optbase.cpmpy import CPM_optbase, register


def queens():
    rows = cp.intvar(0, 5, shape=6)
    lines = [[row + slope * k for k, row in enumerate(rows)] for slope in (-1, 0, 1)]
    return cp.Model([cp.AllDifferent(line) for line in lines])


def pigeons():
    return cp.Model(cp.AllDifferent(cp.intvar(1, 4, shape=5)))


def tour():
    distances = cp.cpm_array([[(7 * a + 11 * b * b) % 23 for b in range(5)] for a in range(5)])
    following = cp.intvar(0, 4, shape=5)
    length = cp.sum(distances[town, following[town]] for town in range(5))
    return cp.Model(cp.Circuit(following), minimize=length)


def schedule():
    lengths, loads = [3, 2, 4, 2], [2, 1, 2, 1]
    starts, ends = cp.intvar(0, 9, shape=4), cp.intvar(0, 11, shape=4)
    shared = cp.Cumulative(starts, lengths, ends, loads, 3)
    return cp.Model(shared, ends[1] <= starts[3], minimize=cp.max(ends))


def wide_domains():
    amounts = cp.intvar(-1000, 10**6, shape=3)
    budget = cp.sum(amounts * [1201, 977, 3001]) <= 123_456_789
    return cp.Model(budget, amounts[0] - amounts[2] != 7, maximize=amounts[0] + 2 * amounts[2] - 5)


def tables():
    x, y, fixed = cp.intvar(-2, 4), cp.intvar(1, 5), cp.intvar(3, 3)
    return cp.Model(cp.Table([x, y], [[-2, 1], [0, 3], [4, 5], [4, 2]]), x + fixed != y + 2)


def random_model(seed):
    rng = random.Random(seed)
    numbers = [cp.intvar(low, low + rng.randint(0, 5)) for low in rng.choices(range(-3, 3), k=3)]
    flags = list(cp.boolvar(shape=2))

    def number():
        a, b = rng.sample(numbers, 2)
        choices = (a, a + rng.randint(-3, 3) * b, a - b, abs(a), cp.max(a, b), a * b)
        return rng.choice([*choices, a + 2 * ~flags[0], cp.Count(numbers, 1), cp.min(a, b) + 1])

    def truth(depth):
        if not depth:
            a, b = number(), rng.choice([number(), rng.randint(-2, 3)])
            return rng.choice([a < b, a <= b, a == b, a != b, a >= b, a > b, flags[0], ~flags[1]])
        a, b = truth(depth - 1), truth(depth - 1)
        return rng.choice([a | b, a & b, a.implies(b), a == b, a ^ b, ~a])

    model = cp.Model([truth(rng.randint(0, 2)) for _ in range(2)])
    if seed % 2:
        rng.choice([model.minimize, model.maximize])(number() + 3 * truth(0))
    return model


def solutions(solver, variables):
    found = []
    solver.solveAll(
        lambda: found.append([each.value() for each in variables]), call_from_model=True
    )
    return sorted(found)


def agree(model):
    solver = CPM_optbase(model)
    if found := solver.solve():
        assert all(constraint.value() for constraint in toplevel_list(model.constraints))
        assert not model.has_objective() or solver.objective_value() == model.objective_.value()
    assert found == model.solve(solver="ortools", num_workers=1)
    assert solver.objective_value() == (model.objective_value() if found else None)
    assert solver.status().exitstatus == model.status().exitstatus
    if not model.has_objective():
        variables, default = get_variables_model(model), cp.SolverLookup.get(None, model)
        assert solutions(solver, variables) == solutions(default, variables)


@pytest.mark.parametrize("make", [queens, pigeons, tour, schedule, wide_domains, tables])
def test_model_has_the_answer_of_the_default_solver(make):
    agree(make())


@pytest.mark.parametrize("seed", range(40))
def test_random_model_has_the_answer_of_the_default_solver(seed):
    agree(random_model(seed))


def test_constraints_and_objectives_may_follow_a_solve():
    x, y = cp.intvar(0, 9, shape=2)
    solver = CPM_optbase(cp.Model(x + y <= 11, maximize=2 * x + y))
    assert solver.solve() and (x.value(), y.value(), solver.objective_value()) == (9, 2, 20)
    solver += x <= y
    assert solver.solve() and solver.objective_value() == 16
    solver.minimize(x - y + 100)
    assert solver.solve() and solver.objective_value() == 91
    solver += x > y
    assert not solver.solve()
    assert (x.value(), solver.objective_value()) == (None, None)


def test_core_holds_the_assumptions_that_conflict():
    x, (low, high, other) = cp.intvar(0, 9), cp.boolvar(shape=3)
    solver = CPM_optbase(cp.Model(low.implies(x < 3), high | (x > 6)))
    assert not solver.solve(assumptions=[low, ~high, other])
    assert {str(each) for each in solver.get_core()} >= {str(low), str(~high)}
    assert solver.solve(assumptions=[~high, other]) and x.value() > 6 and other.value() is True
    with pytest.raises(ValueError, match="only after"):
        solver.get_core()


def test_first_solution_shown_is_the_hint():
    x, shown = cp.intvar(-5, 20, shape=2), []
    solver = CPM_optbase(cp.Model(x[0] + x[1] >= 9, minimize=3 * x[0] + x[1]))
    solver.solution_hint(x, [13, -2])
    assert solver.solve(display=lambda: shown.append(list(x.value())), seed=1)
    assert (shown[0], shown[-1]) == ([13, -2], [-5, 14])


def test_time_limit_leaves_the_status_unknown():
    solver = CPM_optbase(queens())
    assert not solver.solve(time_limit=1e-9)
    assert solver.status().exitstatus == ExitStatus.UNKNOWN


def test_registered_name_reaches_models_and_tools():
    register()
    register()
    assert cp.SolverLookup.base_solvers().count(("optbase", CPM_optbase)) == 1
    assert queens().solveAll(solver="optbase") == 4
    x = cp.intvar(0, 9)
    assert sorted(map(str, mus([x > 5, x != 7, x < 4], solver="optbase"))) == [
        f"{x} < 4",
        f"{x} > 5",
    ]


def test_float_sum_is_refused_by_name():
    with pytest.raises(NotSupportedError, match="float sums"):
        CPM_optbase().minimize(cp.FloatSum([0.5, 1.5], cp.boolvar(2)))


def test_direct_constraint_is_refused():
    with pytest.raises(NotSupportedError, match="cannot take"):
        CPM_optbase(cp.Model(cp.DirectConstraint("AddAllDifferent", cp.intvar(0, 3, shape=2))))
