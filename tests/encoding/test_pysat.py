"""`optbase.pysat.PBEnc` stands in for PySAT's."""

import inspect
import operator
import random
import subprocess
import sys

import pytest
from pysat.formula import CNFPlus, IDPool
from pysat.solvers import Minisat22

from encoding.oracles import assignments, value
from optbase.pysat import EncType, NoSuchEncodingError, PBEnc

METHODS = {
    "leq": operator.le,
    "atmost": operator.le,
    "geq": operator.ge,
    "atleast": operator.ge,
    "equals": operator.eq,
}
ENCODINGS = {name: number for name, number in vars(EncType).items() if name[0] != "_"}


@pytest.fixture
def theirs():
    pytest.importorskip("pindakaas", reason="pysat.pb needs it")
    return pytest.importorskip("pysat.pb")


def models(formula, variables):
    with Minisat22(bootstrap_with=formula.clauses) as solver:
        return [
            true
            for true in assignments(variables)
            if solver.solve(true)
            and all(value(lits, weights, true) <= most for lits, most, weights in formula.atmosts)
        ]


def random_calls(seed):
    rng = random.Random(seed)
    for _ in range(25):
        lits = [rng.choice([v, -v]) for v in range(1, rng.randint(2, 6))]
        weights = rng.choices(range(1, 12), k=len(lits))
        bound, conditionals = rng.randint(0, sum(weights) + 1), rng.choice([None, [6], [-6, 7]])
        yield rng.choice([*METHODS]), lits, weights, bound, conditionals


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_encoding_has_the_models_of_the_constraint(encoding):
    for method, lits, weights, bound, conditionals in random_calls(encoding):
        formula = getattr(PBEnc, method)(
            lits, weights, bound, 7, None, ENCODINGS[encoding], conditionals
        )
        assert type(formula) is CNFPlus
        assert formula.nv == max([7, *(abs(x) for clause in formula.clauses for x in clause)])
        assert models(formula, 7) == [
            true
            for true in assignments(7)
            if not set(conditionals or ()) <= set(true)
            or METHODS[method](value(lits, weights, true), bound)
        ]


def test_signatures_numbers_and_models_are_those_of_pysat(theirs):
    for method in METHODS:
        ours, expected = (inspect.signature(getattr(c, method)) for c in (PBEnc, theirs.PBEnc))
        assert [(p.name, p.default) for p in ours.parameters.values()] == [
            (p.name, p.default) for p in expected.parameters.values()
        ]
    assert {name: getattr(theirs.EncType, name) for name in ENCODINGS} == ENCODINGS
    assert NoSuchEncodingError is theirs.NoSuchEncodingError
    for method, *row, conditionals in random_calls(0):
        ours, expected = (getattr(c, method) for c in (PBEnc, theirs.PBEnc))
        options = {"top_id": 7, "conditionals": conditionals}
        assert models(ours(*row, **options), 7) == models(expected(*row, **options), 7)
        assert ours(*row, encoding=6).atmosts == expected(*row, encoding=6).atmosts


def test_weights_may_be_paired_with_the_literals_or_left_out():
    assert models(PBEnc.equals([(1, 2), (-2, 3)], bound=3), 2) == [[-1, -2]]
    assert models(PBEnc.atleast([1, -2], bound=2), 2) == [[1, -2]]
    assert models(PBEnc.atmost([1, 2], [], 0), 2) == [[-1, -2]]


def test_an_empty_sum_is_zero():
    assert PBEnc.atmost([]).clauses == []
    assert models(PBEnc.atleast([], top_id=1), 1) == []


def test_new_variables_follow_the_literals_the_conditionals_and_the_pool():
    row = ([1, 2, 3, 4, 5, 6], [16, 30, 54, 60, 23, 7], 100)
    formula = PBEnc.equals(*row, top_id=2, conditionals=[20])
    assert not {abs(x) for clause in formula.clauses for x in clause} & set(range(7, 20))
    pool = IDPool(start_from=30)
    assert PBEnc.equals(*row, vpool=pool).nv == pool.top > 30


def test_bad_arguments_are_refused():
    with pytest.raises(NoSuchEncodingError):
        PBEnc.leq([1, 2], encoding=10)
    with pytest.raises(ValueError, match="bound"):
        PBEnc.leq([1, 2], bound=-1)
    with pytest.raises(ValueError, match="top_id or vpool"):
        PBEnc.leq([1, 2], top_id=2, vpool=IDPool())
    with pytest.raises(TypeError, match=r"literals\[1\]"):
        PBEnc.leq([1, (2, 3)])


def test_it_works_without_the_encoders_of_pysat():
    program = (
        "import sys; sys.modules['pindakaas'] = sys.modules['pypblib'] = None;"
        "from optbase.pysat import *; print(PBEnc.geq([1], encoding=EncType.bdd).clauses)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "[[1]]\n", run.stderr
