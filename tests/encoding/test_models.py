"""The clauses have the models of the constraint, and propagate."""

import itertools
import random

import pytest
from pysat.solvers import Minisat22

from encoding.oracles import (
    assignments,
    propagation_fails,
    random_base,
    random_bound,
    random_sum,
    searched,
    value,
)
from optbase import encode
from optbase.encoding import Encoder

HOLDS = {">=": int.__ge__, "<=": int.__le__, "=": int.__eq__}


@pytest.mark.parametrize("relation", HOLDS)
def test_cnf_has_exactly_the_models_of_the_constraint(relation):
    rng = random.Random(relation)
    for _ in range(400):
        variables = rng.randint(1, 8)
        literals, weights = random_sum(rng, variables)
        bound, base = random_bound(rng, weights), random_base(rng)
        cnf = encode(literals, weights, relation, bound, variables, base=base)
        with Minisat22(bootstrap_with=cnf) as solver:
            for true in assignments(variables):
                holds = HOLDS[relation](value(literals, weights, true), bound)
                assert solver.solve(true) == holds, (literals, weights, bound, base, true)


@pytest.mark.parametrize("relation", [">=", "<="])
def test_propagation_fails_as_soon_as_the_constraint_is_impossible(relation):
    rng = random.Random(relation)
    for _ in range(60):
        literals, weights = random_sum(rng, 5)
        bound, base = random_bound(rng, weights), random_base(rng)
        cnf = encode(literals, weights, relation, bound, 5, base=base)
        models = [
            set(true)
            for true in assignments(5)
            if HOLDS[relation](value(literals, weights, true), bound)
        ]
        for partial in itertools.product(*[(v, -v, 0) for v in range(1, 6)]):
            true = set(partial) - {0}
            possible = any(true <= model for model in models)
            assert propagation_fails(cnf.clauses, true) != possible, (literals, weights, base)


def test_long_constraints_fail_by_propagation_exactly_past_the_bound():
    rng = random.Random(1)
    for _ in range(100):
        count = rng.choice([12, 30, 70, 150])
        largest = rng.choice([1, 1, 4, 30, 1000])
        weights = [rng.randint(1, largest) for _ in range(count)]
        bound = rng.choice(
            [largest, 3 * largest, random_bound(rng, weights), sum(weights) - largest]
        )
        bound = min(max(bound, largest), sum(weights) - 1)
        base = random_base(rng) if largest < 1000 else rng.choices([2, 3, 4, 5], k=10)
        cnf = encode(range(1, count + 1), weights, "<=", bound, base=base)
        with Minisat22(bootstrap_with=cnf) as solver:
            for _ in range(10):
                true, room = [], bound
                for variable in rng.sample(range(1, count + 1), count):
                    if weights[variable - 1] <= room:
                        true.append(variable)
                        room -= weights[variable - 1]
                rest = sorted(set(range(1, count + 1)) - set(true), key=lambda v: weights[v - 1])
                assert solver.solve(true)
                assert not solver.propagate([*true, rest[0]])[0]


def test_intervals_in_one_encoder_have_the_models_of_their_conjunction():
    rng = random.Random(2)
    for _ in range(150):
        base = random_base(rng)
        encoder = Encoder(9, searched if base is None else lambda *_, base=base: base)
        literals, weights = random_sum(rng, 6)
        rows = []
        for activation in (7, -8, 9):
            if rng.random() < 0.4:
                literals, weights = random_sum(rng, 6)
            lower, upper = sorted(random_bound(rng, weights) for _ in range(2))
            encoder.add(encoder.plan(literals, weights, lower, upper), activation)
            encoder.top_id += rng.randint(0, 2)
            rows.append((activation, literals, weights, lower, upper))
        with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
            for true in assignments(9):
                holds = all(
                    activation not in true or lower <= value(literals, weights, true) <= upper
                    for activation, literals, weights, lower, upper in rows
                )
                assert solver.solve(true) == holds, rows


def test_long_intervals_admit_a_sum_exactly_between_their_ends():
    rng = random.Random(6)
    for _ in range(80):
        count = rng.choice([10, 25, 60])
        weights = rng.choices(range(1, rng.choice([9, 200, 5000])), k=count)
        density = rng.random()
        true = [v if rng.random() < density else -v for v in range(1, count + 1)]
        total = value(range(1, count + 1), weights, true)
        base = rng.choices([2, 2, 3, 4, 7], k=12)
        width = rng.choice([0, 0, 1, 5, 40])
        for lower in (total - width - 1, total - width, total - width // 2, total, total + 1):
            encoder = Encoder(count, lambda *_, base=base: base)
            encoder.add(encoder.plan(range(1, count + 1), weights, lower, lower + width))
            with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
                assert solver.solve(true) == (lower <= total <= lower + width)
