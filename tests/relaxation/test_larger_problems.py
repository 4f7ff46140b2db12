"""Problems too large to enumerate, against HiGHS and against answers known by construction."""

import random

import highspy
import pytest

from relaxation.problems import optimum, tight_problem


def highs_optimum(variables, rows, objective):
    solver = highspy.Highs()
    solver.silent()
    # HiGHS has one thread pool for a process, and refuses to run with another `threads` than its.
    solver.setOptionValue("mip_rel_gap", 0.0)
    x = solver.addBinaries(variables)

    def expression(literals, weights):
        terms = zip(literals, weights, strict=True)
        return solver.qsum(w * (x[v - 1] if v > 0 else 1 - x[-v - 1]) for v, w in terms)

    for literals, weights, lower, upper in rows:
        if lower is not None:
            solver.addConstr(expression(literals, weights) >= lower)
        if upper is not None:
            solver.addConstr(expression(literals, weights) <= upper)
    solver.minimize(expression(*objective) if objective[0] else 0 * x[0])
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(solver.getObjectiveValue())


def numbers(rng, count, least, most):
    return [rng.randint(least, most) for _ in range(count)]


def knapsack(rng):
    items, weights = list(range(1, 61)), numbers(rng, 60, 1, 1000)
    gains = [weight + rng.randint(50, 150) for weight in weights]
    return 60, [(items, weights, None, sum(weights) // 3)], ([-item for item in items], gains)


def knapsacks(rng):
    return tight_problem(rng, 18, 100)


def covering(rng):
    sets = list(range(1, 201))
    rows = [(rng.sample(sets, 12), [1] * 12, 1, None) for _ in range(70)]
    return 200, rows, (sets, numbers(rng, 200, 10, 100))


def independent_set(rng):
    vertices = list(range(1, 51))
    rows = [(rng.sample(vertices, 2), [1, 1], None, 1) for _ in range(200)]
    return 50, rows, ([-vertex for vertex in vertices], numbers(rng, 50, 1, 100))


def assignment(rng):
    agents = [list(range(first, first + 24)) for first in range(1, 97, 24)]
    rows = [(list(job), [1] * 4, 1, 1) for job in zip(*agents, strict=True)]
    rows += [(jobs, numbers(rng, 24, 5, 25), None, 70) for jobs in agents]
    return 96, rows, (list(range(1, 97)), numbers(rng, 96, 10, 50))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("family", [knapsack, knapsacks, covering, independent_set, assignment])
def test_optimum_is_that_of_highs(family, seed):
    problem = family(random.Random(seed))
    assert optimum(*problem) == highs_optimum(*problem)


@pytest.mark.parametrize("seed", range(5))
def test_subset_sum_agrees_with_a_set_of_all_sums(seed):
    rng = random.Random(seed)
    weights = [64 * weight + rng.randint(0, 1) for weight in numbers(rng, 50, 1, 300)]
    sums = 1
    for weight in weights:
        sums |= sums << weight
    for target in numbers(rng, 20, 0, sum(weights)):
        width = rng.choice((0, 0, 3))
        rows = [(list(range(1, 51)), weights, target, target + width)]
        assert optimum(50, rows, ([], [])) == (0 if sums >> target & (2 << width) - 1 else None)


def test_planted_market_split_is_found():
    rng = random.Random(1)
    planted = numbers(rng, 30, 0, 1)
    rows = []
    for _ in range(4):
        weights = numbers(rng, 30, 1, 99)
        target = sum(weight * x for weight, x in zip(weights, planted, strict=True))
        rows.append((list(range(1, 31)), weights, target, target))
    assert optimum(30, rows, ([], [])) == 0


def test_odd_graph_cannot_have_three_red_edges_at_each_vertex():
    """Each red edge has two ends, and 41 vertices would have 123."""
    steps = (1, 2, 5)
    rows = []
    for vertex in range(41):
        starts = [(vertex, kind) for kind in range(3)]
        starts += [((vertex - step) % 41, kind) for kind, step in enumerate(steps)]
        rows.append(([3 * start + kind + 1 for start, kind in starts], [1] * 6, 3, 3))
    assert optimum(123, rows, ([], [])) is None
