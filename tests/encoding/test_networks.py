"""Each network counts correctly, and each saving is made."""

import itertools
import random
import struct

import pytest
from pysat.solvers import Minisat22

from encoding.oracles import propagation_fails, searched
from optbase import encode
from optbase.encoding import Encoder
from optbase.encoding.clausifier import Clausifier
from optbase.encoding.gates import Gates
from optbase.encoding.merger import Merger


def test_every_choice_of_outputs_of_a_merge_is_sorted():
    rng = random.Random(1)
    for _ in range(150):
        a, b, stride = rng.randint(1, 18), rng.randint(1, 18), rng.choice([1, 1, 2, 3, 5])
        times = rng.choice([1, 1, 2, 3])
        first = rng.randint(1, a * times + b)
        wanted = range(first, rng.randint(first, a * times + b) + 1, stride)
        gates = Gates()
        left = [gates.input(v) for v in range(1, a + 1) for _ in range(times)]
        right = gates.inputs(list(range(a + 1, a + b + 1)))
        parts = [(len(left), 0, left), (b, 0, right)]
        clausifier = Clausifier(gates, a + b)
        outputs = clausifier.names(Merger(gates).outputs(parts, first, stride, len(wanted)))
        with Minisat22(bootstrap_with=clausifier.take_lists()) as solver:
            for i, j in itertools.product(range(a + 1), range(b + 1)):
                true = [*range(1, i + 1), *range(a + 1, a + j + 1)]
                for k, output in zip(wanted, outputs, strict=True):
                    assert solver.solve([*true, -output]) == (i * times + j < k)


@pytest.mark.parametrize("count", [*range(3, 13), 29, 30, 31, 49, 50, 51, 137])
def test_exactly_one_admits_each_literal_and_refutes_each_pair(count):
    cnf = encode(range(1, count + 1), [1] * count, "=", 1)
    assert len(cnf) <= min(count * (count - 1) // 2, 3 * count - 6) + 1
    with Minisat22(bootstrap_with=cnf) as solver:
        assert not solver.solve(range(-count, 0))
        for variable in range(1, count + 1):
            _, implied = solver.propagate([variable])
            assert set(implied) >= set(range(-count, 0)) - {-variable}
            assert solver.solve([variable])


def test_a_long_at_most_one_takes_little_over_two_clauses_a_literal():
    assert len(encode(range(1, 10_001), [1] * 10_000, "<=", 1)) < 20_600


def test_a_saturated_row_is_one_clause():
    assert [sorted(clause) for clause in encode([1, -2, 3], [9, 5, 70], ">=", 5)] == [[-2, 1, 3]]


def test_a_clause_part_stays_out_of_the_sorters():
    weights = [3, 5, 6, 9, 10, 13]
    alone = encode(range(1, 7), weights, ">=", 20, top_id=56)
    with_part = encode(range(1, 57), weights + [25] * 50, ">=", 20)
    assert len(with_part) <= len(alone) + 2


def test_weights_that_only_count_are_a_cardinality_constraint():
    weighted = encode(range(1, 9), range(100, 108), "<=", 350)
    assert weighted.clauses == encode(range(1, 9), [1] * 8, "<=", 3).clauses


def test_an_equality_refutes_a_wrong_residue_by_propagation():
    cnf = encode(range(1, 11), [3, 5, 7, 8, 10, 12, 14, 18, 20, 22], "=", 58, base=[2] * 4)
    assert propagation_fails(cnf.clauses, [1, -2, -3])
    assert not propagation_fails(cnf.clauses, [1, 2, -3])


def test_constraints_over_the_same_literals_share_their_networks():
    weights = random.Random(2).choices(range(1, 200), k=60)
    sizes = []
    encoder = Encoder(60, lambda *_: [2] * 7)
    for upper in (3000, 3000, 3001):
        encoder.add(encoder.plan(range(1, 61), weights, None, upper))
        sizes.append(len(encoder.take_clauses()))
    assert sizes[1] < 0.05 * sizes[0]
    assert sizes[2] < 0.7 * sizes[0]


def test_nothing_mentions_a_forgotten_network():
    encoder = Encoder(20, searched)
    plan = encoder.plan(range(1, 21), range(11, 31), None, 200)
    encoder.add(plan)
    earlier = set(range(21, encoder.top_id + 1))
    size = len(encoder.take_clauses())
    encoder.forget()
    encoder.add(plan)
    literals = [literal for (literal,) in struct.iter_unpack("i", encoder.take())]
    assert literals.count(0) == size
    assert not earlier & set(map(abs, literals))


def test_exclusive_literals_shrink_an_objective():
    weights = random.Random(3).choices(range(1, 100), k=400)
    groups = [range(start, start + 20) for start in range(1, 401, 20)]
    sizes = []
    for known in ([], groups):
        encoder = Encoder(400, searched)
        encoder.add_objective(encoder.plan_objective(range(1, 401), weights, None, known))
        sizes.append(len(encoder.take_clauses()))
    assert sizes[1] < sizes[0] / 5


def test_the_plan_shows_the_chain_of_sorters():
    plan = Encoder(5, lambda *_: [3, 5, 2, 2]).plan(range(1, 6), [16, 30, 54, 60, 31], None, 99)
    # The bound 100 is 20 short of twice the top weight, 60, and 20 is 2 + 1 * 3 + 1 * 15.
    assert plan.base == (3, 5, 2, 2)
    assert [stage.weight for stage in plan.stages] == [1, 3, 15, 30, 60]
    assert [stage.tare for stage in plan.stages] == [2, 1, 1, 0, 0]
    assert [stage.digits for stage in plan.stages] == [2, 3, 2, 3, 1]
    assert [stage.carries for stage in plan.stages] == [0, 1, 1, 2, 2]
    assert list(plan.stages[-1].outputs) == [2]


def test_the_encoder_refuses_unknown_literals_and_radices_below_two():
    encoder = Encoder(5, lambda *_: [2, 1])
    for literals in ([1, 0], [1, -6]):
        with pytest.raises(ValueError, match="top_id, 5"):
            encoder.plan(literals, [1, 1], 1, None)
    with pytest.raises(ValueError, match="radix"):
        encoder.plan(range(1, 6), [2, 3, 5, 7, 8], None, 12)
    with pytest.raises(ValueError, match="cannot fall"):
        encoder.top_id = 4
