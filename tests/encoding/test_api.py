"""`optbase.encode` and `optbase.Objective` as a Python program meets them."""

import copy
import itertools
import operator
import pickle
import random
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy
import pytest
from pysat.formula import IDPool
from pysat.solvers import Cadical153, Minisat22

import optbase
from encoding.oracles import assignments, random_bound, random_sum, value
from optbase import Objective, TooLargeError, encode
from optbase.encoding import FORMS

LITERALS, WEIGHTS = [1, -2, 3, 4, -5, 6], [16, 30, 54, 60, 23, 7]
HOLDS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "==": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
    "!=": operator.ne,
    "in": lambda total, ends: ends[0] <= total <= ends[1],
    "not in": lambda total, ends: not ends[0] <= total <= ends[1],
}


def variables_of(cnf):
    return {abs(literal) for clause in cnf for literal in clause}


def assert_models(cnf, holds, variables=6):
    with Cadical153() as solver:
        solver.append_formula(cnf)
        for true in assignments(variables):
            assert solver.solve(true) == holds(true)


@pytest.mark.parametrize("relation", HOLDS)
@pytest.mark.parametrize("form", [None, *FORMS])
def test_each_relation_has_its_models_and_exact_keeps_their_number(form, relation):
    rng = random.Random(f"{form}{relation}")
    for _ in range(12):
        literals, weights = random_sum(rng, 5)
        ends = [value(literals, weights, rng.choice([*assignments(5)])), random_bound(rng, weights)]
        bound = tuple(sorted(ends)) if "in" in relation else rng.choice(ends)
        reify, activation = rng.choice([None, 6, -6]), rng.choice([[], [], [-7], [7, 1]])
        style = rng.choice([{}, {"exact": True}, {"exact": True}, {"smallest": True}])
        options = {"reify": reify, "activation": activation, "form": form, **style}
        cnf = encode(literals, weights, relation, bound, 7, **options)
        models = [
            true
            for true in assignments(7)
            if not set(activation) <= set(true)
            or HOLDS[relation](value(literals, weights, true), bound)
            == (reify is None or reify in true)
        ]
        assert_models(cnf, models.__contains__, 7)
        if "exact" in style:
            with Minisat22(bootstrap_with=[*cnf, *([v, -v] for v in (7, cnf.top_id))]) as solver:
                assert len([*itertools.islice(solver.enum_models(), 129)]) == len(models)


def test_a_range_may_be_pythons_or_open_at_one_end():
    for bound, same in [(range(50, 100), ("in", (50, 99))), ((None, 99), ("<", 100))]:
        cnf = encode(LITERALS, WEIGHTS, "in", bound)
        assert cnf.clauses == encode(LITERALS, WEIGHTS, *same).clauses


def test_numpy_arrays_and_booleans_are_numbers():
    flags = numpy.array([True, False, True])
    for weights in (flags, list(flags), [True, False, True]):
        cnf = encode(numpy.arange(1, 4), weights, ">=", numpy.True_)
        assert list(map(sorted, cnf)) == [[1, 3]]
    wide = encode(numpy.int8([1, 2, 3]), numpy.int64([1 << 62] * 3), ">", 1 << 63)
    assert sorted(wide) == [[1], [2], [3]]
    assert {type(literal) for clause in wide for literal in clause} == {int}


def test_the_keys_of_a_dict_may_be_the_literals():
    terms = dict(zip(LITERALS, WEIGHTS, strict=True))
    cnf = encode(terms, terms.values(), "<", 99)
    assert_models(cnf, lambda true: value(LITERALS, WEIGHTS, true) < 99)


@pytest.mark.parametrize("second", [partial(encode, relation="<", bound=99), Objective])
def test_an_input_that_is_an_earlier_helper_of_the_pool_is_warned_of(second):
    pool = IDPool()
    assert encode(range(1, 7), WEIGHTS, "=", 100, vpool=pool).top_id > 7
    with pytest.warns(UserWarning, match=r"variable 7 .*start_from") as caught:
        second(range(7, 13), WEIGHTS, vpool=pool)
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_variables_that_the_pool_gave_or_kept_are_not_warned_of():
    pool = IDPool(occupied=[[9, 14]])
    encode(range(1, 7), WEIGHTS, "=", 100, vpool=pool)
    encode(range(9, 15), WEIGHTS, "=", 100, vpool=pool)
    last = encode([pool.id() for _ in WEIGHTS], WEIGHTS, "=", 100, vpool=pool).top_id
    pool.restart()
    variables = [pool.id() for _ in range(last)]
    assert encode(variables[6:12], WEIGHTS, "=", 100, vpool=pool).top_id > last


@pytest.mark.parametrize("form", ["sorters", "totalizer"])
@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_copies_and_pickles_work(clone, form):
    objective = clone(Objective(LITERALS, WEIGHTS, vpool=IDPool(occupied=[[8, 40]]), form=form))
    bounds = [*objective.tighten(120), *([literal] for literal in objective.at_most(83))]
    assert_models([*objective, *bounds], lambda true: value(LITERALS, WEIGHTS, true) <= 83)
    cnf = encode(LITERALS, WEIGHTS, "=", 100, form=form)
    assert vars(clone(cnf)) == vars(cnf)


def test_new_variables_follow_top_id_without_gaps():
    cnf = encode(LITERALS, WEIGHTS, ">=", 100, top_id=50)
    assert cnf.top_id == cnf.nv > 50
    assert variables_of(cnf) == {*range(1, 7), *range(51, cnf.top_id + 1)}


def test_a_pool_hands_out_the_variables_and_keeps_its_occupied_ranges():
    pool = IDPool(occupied=[[9, 12]])
    cnf = encode(LITERALS, WEIGHTS, "<=", 100, vpool=pool)
    objective = Objective(LITERALS, WEIGHTS, vpool=pool)
    assert not (variables_of(cnf) | variables_of(objective)) & {9, 10, 11, 12}
    assert variables_of(cnf) & variables_of(objective) == set(range(1, 7))
    assert pool.id("next") == objective.top_id + 1
    assert_models(cnf, lambda true: value(LITERALS, WEIGHTS, true) <= 100)


def test_assumptions_of_an_objective_are_renamed_with_its_clauses():
    objective = Objective(LITERALS, WEIGHTS, vpool=IDPool(occupied=[[8, 40]]))
    units = [[literal] for literal in objective.at_most(83)]
    assert_models([*objective, *units], lambda true: value(LITERALS, WEIGHTS, true) <= 83)


@pytest.mark.parametrize("bound", [-1, 0, 77, 190, 191])
def test_activation_switches_the_constraint(bound):
    cnf = encode(LITERALS, WEIGHTS, "=", bound, activation=-7)
    assert_models(cnf, lambda true: 7 in true or value(LITERALS, WEIGHTS, true) == bound, 7)


@pytest.mark.parametrize("base", [None, [10**40, 7, 3], [2] * 300, [10**40 - 1, 2, 2]])
def test_huge_weights_and_radices_are_exact(base):
    weights = [w * 10**40 + w % 5 for w in (16, -30, 54, 60, 23, 7)]
    bound = value(LITERALS, weights, [1, -2, 3, -5])
    options = {"base": base, "budget": 100_000}
    cnf = encode(LITERALS, weights, "=", bound, **options)
    assert_models(cnf, lambda true: value(LITERALS, weights, true) == bound)
    objective = Objective(LITERALS, weights, **options)
    for most in (bound, bound - 1):
        units = [[literal] for literal in objective.at_most(most)]
        assert_models([*objective, *units], lambda t, k=most: value(LITERALS, weights, t) <= k)


def test_thousands_of_binary_digits_take_a_clause_each_at_most():
    cnf = encode(range(1, 5001), [1 << i for i in range(5000)], "<=", (1 << 5000) // 3)
    assert len(cnf) <= 5000
    with Minisat22(bootstrap_with=cnf) as solver:
        assert solver.solve(range(1, 5001, 2))
        assert not solver.solve([2, *range(3, 5001, 2)])


@pytest.mark.parametrize(
    "row", [([], [], "=", 0), ([1, 2], [3, 4], "<=", 7), ([1, -1], [2, 2], "=", 2)]
)
def test_a_true_constraint_gives_no_clauses(row):
    assert encode(*row, top_id=9).clauses == []


@pytest.mark.parametrize(
    "row", [([], [], ">=", 1), ([1, 2], [3, 4], ">=", 8), ([1, 2, 3], [2, 4, 4], "=", 5)]
)
def test_a_false_constraint_gives_two_contradicting_units(row):
    assert encode(*row, top_id=9).clauses == [[10], [-10]]


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        (([1, 2], [1], ">=", 1), {}, ValueError, "literals has 2 items but weights has 1"),
        (([1, 0], [1, 1], ">=", 1), {}, ValueError, r"literals\[1\]"),
        (([1 << 31], [1], ">=", 1), {}, ValueError, r"literals\[0\]"),
        ((["x"], [1], ">=", 1), {}, TypeError, r"literals\[0\]"),
        ((3, [1], ">=", 1), {}, TypeError, "literals must be a sequence"),
        (([1, 2], [1, 2.5], ">=", 1), {}, TypeError, r"weights\[1\]"),
        (([1], [1], "=>", 1), {}, ValueError, "relation"),
        (([1, 2], {1: 5, 2: 7}, ">=", 2), {}, TypeError, "weights must be a sequence"),
        (([1, 2], {5, 7}, ">=", 2), {}, TypeError, "weights must be a sequence"),
        ((numpy.array([True]), [1], ">=", 1), {}, TypeError, r"literals\[0\]"),
        (([1], numpy.array([1.5]), ">=", 1), {}, TypeError, r"weights\[0\]"),
        (([1], numpy.array([[1]]), ">=", 1), {}, TypeError, r"weights\[0\]"),
        (([1], [1], "in", 1), {}, TypeError, r"bound must be \(lower, upper\)"),
        (([1], [1], "in", range(0, 9, 2)), {}, ValueError, "steps of 1"),
        (([1], [1], "<=", (0, 1)), {}, TypeError, "bound"),
        (([1], [1], ">=", 1), {"reify": True}, TypeError, "reify"),
        (([1], [1], ">=", 1), {"top_id": 1, "reify": 2}, ValueError, "top_id"),
        (([1], [1], ">=", 1), {"activation": [2, 0]}, ValueError, r"activation\[1\]"),
        (([1], [1], ">=", 1), {"form": "bbd"}, ValueError, "form"),
        (([1], [1], ">=", 1), {"form": "bdd", "base": [2]}, ValueError, "base is for sorters"),
        (([1], [1], ">=", 0.5), {}, TypeError, "bound"),
        (([1, -7], [1, 1], ">=", 1), {"top_id": 6}, ValueError, "top_id is 6, below variable 7"),
        (([1], [1], ">=", 1), {"top_id": 1, "activation": 2}, ValueError, "top_id"),
        (([1], [1], ">=", 1), {"top_id": 1, "vpool": IDPool()}, ValueError, "top_id or vpool"),
        (([1], [1], ">=", 1), {"vpool": 5}, TypeError, "vpool"),
        (([1], [1], ">=", 1), {"activation": 0}, ValueError, "activation"),
        (([1], [1], ">=", 1), {"base": [2, 1]}, ValueError, r"base\[1\]"),
    ],
)
def test_a_bad_argument_is_named(arguments, options, error, message):
    with pytest.raises(error, match=message):
        encode(*arguments, **options)


def test_a_bound_above_upper_is_refused():
    with pytest.raises(ValueError, match="above upper"):
        Objective(LITERALS, WEIGHTS, upper=50).at_most(51)


@pytest.mark.parametrize("scale", [10**9, 10**400])
def test_a_base_with_enormous_digits_is_refused(scale):
    weights = [weight * scale + 1 for weight in WEIGHTS]
    with pytest.raises(TooLargeError, match="inputs"):
        encode(LITERALS, weights, "=", 100 * scale, base=[])
    with pytest.raises(TooLargeError, match="inputs"):
        Objective(LITERALS, weights, base=[2])


def test_variables_past_32_bits_are_refused():
    with pytest.raises(TooLargeError, match="last variable"):
        encode(LITERALS, WEIGHTS, ">=", 100, top_id=(1 << 31) - 3)


def test_encoding_needs_neither_pysat_nor_slow_modules():
    program = (
        "import sys; before = set(sys.modules); import optbase.encoding as e;"
        "e.encode([1, 2, 3, 4], [3, 5, 6, 9], '=', 11); print(*set(sys.modules) - before)"
    )
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "optbase.encoding.merger" in loaded.stdout.split()
    assert not {"pysat", "typing", "dataclasses", "numpy"} & set(loaded.stdout.split())


def test_uncompiled_modules_emit_the_same_clauses(tmp_path):
    package = Path(optbase.__file__).parent
    shutil.copytree(package, tmp_path / "optbase", ignore=shutil.ignore_patterns("*.so"))
    arguments = (list(range(1, 41)), [7 * i * i % 311 + 1 for i in range(40)], "=", 2500)
    program = (
        "import optbase.encoding.merger as m; assert m.__file__.endswith('.py');"
        f"import optbase; print(optbase.encode(*{arguments}).clauses)"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert run.stdout.decode().strip() == str(encode(*arguments).clauses), run.stderr
