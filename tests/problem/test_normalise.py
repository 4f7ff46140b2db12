"""The normal form has the models and costs that enumeration finds, and the shape it promises."""

import random
from itertools import product
from math import gcd

import pytest

from optbase.problem.normalise import normalise
from optbase.problem.problem import Problem
from optbase.problem.store import Store

SCALES = (1, 1, 1, 6, 2**31, 2**60, 2**62 - 1, 2**62, 10**30)


def problem_of(variables, constraints, objective=None, offset=0):
    store = Store()
    for constraint in constraints:
        store.append(*constraint)
    return Problem(variables, store, objective, offset)


def rows(problem):
    return [problem.constraints.row(row) for row in range(len(problem.constraints))]


def total(literals, coefficients, model):
    return sum(c for literal, c in zip(literals, coefficients, strict=True) if literal in model)


def models(variables, constraints, fixed=()):
    """Each is the set of its true literals."""
    for model in map(frozenset, product(*((-v, v) for v in range(1, variables + 1)))):
        if model.issuperset(fixed) and all(
            (lower is None or lower <= total(literals, coefficients, model))
            and (upper is None or total(literals, coefficients, model) <= upper)
            for literals, coefficients, lower, upper in constraints
        ):
            yield model


def costs(problem, fixed):
    return {
        model: total(*problem.objective, model) + problem.offset
        for model in models(problem.variables, rows(problem), fixed)
    }


def random_problem(rng):
    """Sums repeat, scaled, negated and shuffled; most constraints hold in one planted model."""
    variables, scale = rng.randint(1, 6), rng.choice(SCALES)
    planted = {rng.choice((-v, v)) for v in range(1, variables + 1)}

    def literal():
        return rng.choice((-1, 1)) * rng.randint(1, variables)

    def terms():
        largest, length = rng.choice((1, 3, 9)), rng.choice((0, 1, 2, 3, 3, 4, 6, 20))
        return [
            (literal(), rng.randint(-largest, largest) * rng.choice((1, scale, scale, scale)))
            for _ in range(length)
        ]

    def split(pairs):
        return [each for each, _ in pairs], [c for _, c in pairs]

    sums, constraints = [terms() for _ in range(3)], []
    for _ in range(rng.randint(0, 5)):
        sign, factor = rng.choice((-1, 1)), rng.choice((1, 1, -1, 2, -3))
        pairs = [(sign * each, factor * c) for each, c in rng.choice(sums)]
        rng.shuffle(pairs)
        value = total(*split(pairs), planted)
        slacks = (0, 0, 1, 2, 5, scale, 3 * scale, 7 * scale, -1)
        lower, upper = value - rng.choice(slacks), value + rng.choice(slacks)
        bounds = rng.choice(((lower, None), (None, upper)) * 3 + ((lower, upper), (None, None)))
        constraints.append((*split(pairs), *bounds))
    fixed = [literal() for _ in range(rng.choice((0, 0, 0, 1, 2)))]
    return problem_of(variables, constraints, split(terms()), rng.randint(-3, 3)), fixed


@pytest.fixture(scope="module")
def cases():
    rng = random.Random(0)
    problems = [random_problem(rng) for _ in range(4000)]
    return [(problem, fixed, normalise(problem, fixed)) for problem, fixed in problems]


def test_normal_form_has_the_same_models_at_the_same_costs(cases):
    for problem, fixed, normal in cases:
        assert costs(normal, normal.fixed) == costs(problem, fixed)
    assert 300 < sum(normal.refuted for _, _, normal in cases) < 2000


def test_normal_form_has_the_promised_shape(cases):
    for _, _, normal in cases:
        if normal.refuted:
            assert rows(normal) == [([], [], 1, None)]
            continue
        sums = {}
        for literals, coefficients, lower, upper in rows(normal):
            variables = [abs(literal) for literal in literals + normal.fixed]
            assert len(set(variables)) == len(variables)
            assert min(coefficients) > 0 and gcd(*coefficients) == 1
            assert max(coefficients) <= sum(coefficients) - lower, "a literal is forced"
            if upper is None:
                assert max(coefficients) <= lower
            else:
                assert 0 < lower <= upper < sum(coefficients) and max(coefficients) <= upper
            sign = 1 if min(literals, key=abs) > 0 else -1
            terms = frozenset(zip((sign * each for each in literals), coefficients, strict=True))
            sums.setdefault(terms, []).append((lower, upper))
        assert all(len(same) == 1 or set(same) == {(1, None)} for same in sums.values())
        assert all(cost > 0 for cost in normal.objective[1])
        assert not set(map(abs, normal.objective[0])) & set(map(abs, normal.fixed))


def test_each_constraint_follows_from_its_origins_and_the_fixed_literals(cases):
    joined = 0
    for problem, _, normal in cases:
        for row, constraint in enumerate(rows(normal)):
            origins = [problem.constraints.row(origin) for origin in normal.origins(row)]
            if origins:  # else two of the given literals contradict each other
                allowed = set(models(problem.variables, origins, normal.fixed))
                assert allowed <= set(models(problem.variables, [constraint]))
            joined += len(origins) > 1
    assert joined > 30


def test_normalising_again_changes_nothing(cases):
    for _, _, normal in cases:
        again = normalise(normal)
        assert (rows(again), again.refuted) == (rows(normal), normal.refuted)
        assert (again.objective, again.offset) == (normal.objective, normal.offset)


def test_the_given_problem_is_left_as_it_was():
    constraints = [([1, 2, 1], [-4, 2**70, 2], 0, None), ([3], [1], 1, None)]
    problem = problem_of(3, constraints)
    normalise(problem)
    assert rows(problem) == constraints and problem.fixed == []


def test_two_bounds_on_one_sum_become_an_interval():
    stated = [([1, 2, 3, 4], [2, 4, 6, 8], 7, None), ([4, 3, 2, 1], [-4, -3, -2, -1], -6, None)]
    normal = normalise(problem_of(4, stated))
    assert rows(normal) == [([1, 2, 3, 4], [1, 2, 3, 4], 4, 6)]
    assert normal.origins(0) == [0, 1]


def test_a_long_constraint_forces_its_literals_one_at_a_time():
    """Each false y lets the constraint force the next x, which falsifies the next y."""
    n = 60
    xs, ys = list(range(1, n + 1)), list(range(n + 1, 2 * n + 1))
    weights = [10 * (n - i) for i in range(n)] + [10] * n
    chain = [([-x, -y], [1, 1], 1, None) for x, y in zip(xs, ys, strict=True)]
    long = (xs + ys, weights, sum(weights) - 10 * n + 5, None)
    normal = normalise(problem_of(2 * n, [long, *chain]))
    assert normal.refuted  # the last y takes 10 of a slack of 5
    assert set(normal.fixed) >= {*xs[:-1], *(-y for y in ys[:-1])}


@pytest.mark.parametrize("literal", [0, 3, -3])
def test_a_literal_that_the_problem_lacks_is_refused(literal):
    with pytest.raises(ValueError, match="variables go from 1 to 2"):
        normalise(problem_of(2, []), [literal])
