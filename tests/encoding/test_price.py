"""The cost `clauses` follows the emitted count, and its search is exact."""

import random
import statistics

import pytest

import optbase
from encoding.oracles import searched
from optbase.encoding import Clauses, Encoder


def every_base(largest):
    yield ()
    for radix in range(2, largest + 1):
        for rest in every_base(largest // radix):
            yield (radix, *rest)


def random_row(rng, sizes):
    pool = [rng.randint(1, rng.choice([20, 1000, 20_000])) for _ in range(rng.choice([6, 30, 200]))]
    weights = rng.choices(pool, k=rng.choice(sizes))
    return weights, int(sum(weights) * rng.uniform(0.1, 0.9))


def predicted_and_emitted(weights, bound, choose_base):
    encoder = Encoder(len(weights), choose_base, smallest=True)
    plan = encoder.plan(range(1, len(weights) + 1), weights, None, bound)
    encoder.add(plan)
    return plan.clauses, len(encoder.take_clauses())


@pytest.mark.parametrize("algorithm", ["hashbb", "bb", "dfshp"])
def test_search_for_clauses_matches_enumeration(algorithm):
    rng = random.Random(algorithm)
    for _ in range(60):
        pool = [rng.randint(1, 90) for _ in range(rng.choice([2, 5, 40]))]
        coefficients = rng.choices(pool, k=rng.choice([2, 6, 40, 300]))
        bound = rng.randint(1, sum(coefficients))
        units = rng.choice([None, None, rng.randint(1, len(coefficients))])
        price = Clauses(coefficients, bound, rng.random() < 0.3, units)
        costs = [optbase.base_cost(coefficients, b, price) for b in every_base(max(coefficients))]
        result = optbase.optimal_base(coefficients, cost=price, algorithm=algorithm)
        assert (result.cost, result.optimal) == (min(costs), True)


def test_most_digits_leaves_out_no_sorter_that_fits():
    rng = random.Random(1)
    for _ in range(2000):
        coefficients = rng.choices(range(1, 9), k=rng.choice([3, 200]))
        price = Clauses(coefficients, rng.randint(1, sum(coefficients)))
        digits, carry, need = (rng.randint(1, 10 ** rng.randint(1, 6)) for _ in range(3))
        assert price.most_digits(price.least(digits, carry, need), carry, need) >= digits


def test_prediction_is_within_the_documented_error():
    rng = random.Random(2)
    sizes = [predicted_and_emitted(*random_row(rng, [20, 50, 150]), searched) for _ in range(120)]
    ratios = [predicted / emitted for predicted, emitted in sizes if emitted >= 200]
    assert len(ratios) > 100
    assert min(ratios) > 1 / 2
    assert max(ratios) < 2
    assert statistics.median(abs(ratio - 1) for ratio in ratios) < 0.1


def test_prediction_is_exact_for_clauses_and_at_most_one():
    for count in [*range(2, 60), 1000]:
        for bound in (1, count - 1):
            predicted, emitted = predicted_and_emitted([1] * count, bound, searched)
            assert predicted == emitted


@pytest.mark.parametrize("cost", ["sum_digits", "sum_carry", "num_comp"])
def test_clauses_gives_smaller_encodings_than_the_costs_of_the_paper(cost):
    def theirs(coefficients, price):
        return optbase.optimal_base(coefficients, cost=cost).base

    rng = random.Random(3)
    rows = [random_row(rng, [10, 30, 80]) for _ in range(60)]
    ratios = [
        predicted_and_emitted(*row, searched)[1] / predicted_and_emitted(*row, theirs)[1]
        for row in rows
    ]
    assert statistics.geometric_mean(ratios) < 1
