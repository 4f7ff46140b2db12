"""An objective is encoded once and bounded under assumptions."""

import random

import pytest
from pysat.solvers import Minisat22

from encoding.oracles import assignments, random_base, random_bound, random_sum, value
from optbase import Objective
from optbase.encoding import Encoder


def test_assumptions_admit_exactly_the_sums_within_the_bound():
    rng = random.Random(3)
    for _ in range(200):
        literals, weights = random_sum(rng, 6)
        upper = rng.choice([None, random_bound(rng, weights)])
        objective = Objective(literals, weights, 6, upper=upper, base=random_base(rng))
        with Minisat22(bootstrap_with=objective) as solver:
            for true in assignments(6):
                total = value(literals, weights, true)
                assert objective.value(true) == total
                assert solver.solve(true)
                for bound in (total, total - 1, random_bound(rng, weights)):
                    bound = bound if upper is None else min(bound, upper)
                    assert solver.solve(true + objective.at_most(bound)) == (total <= bound)


def test_tightening_keeps_every_lower_bound_exact():
    rng = random.Random(4)
    for _ in range(100):
        literals, weights = random_sum(rng, 6)
        base = random_base(rng) or ()
        encoder = Encoder(6, lambda *_, base=base: base)
        bounds = sorted((random_bound(rng, weights) for _ in range(4)), reverse=True)
        objective = encoder.add_objective(encoder.plan_objective(literals, weights, bounds[0]))
        with Minisat22() as solver:
            for bound in bounds:
                objective.tighten(bound)
                solver.append_formula(encoder.take_clauses())
                for true in assignments(6):
                    total = value(literals, weights, true)
                    assert solver.solve(true + objective.at_most(bound)) == (total <= bound)
                    if total >= bound + objective.top_weight:
                        assert not solver.solve(true)


def test_a_second_tightening_leaves_the_cheap_models():
    objective = Objective([1, 2, 3], [25, 5, 2])
    clauses = [*objective, [1, 2, 3], *objective.tighten(31), *objective.tighten(24)]
    with Minisat22(bootstrap_with=clauses) as solver:
        assert solver.solve([-1, -2, 3])
        assert not solver.solve([1])


@pytest.mark.parametrize("form", ["sorters", "totalizer"])
def test_clauses_for_good_are_exact_in_any_order_and_beside_any_assumed_bound(form):
    rng = random.Random(form)
    for _ in range(150):
        literals, weights = random_sum(rng, 5)
        bounds = [random_bound(rng, weights) for _ in range(3)]
        bounds += [bounds[0] - 1]
        base = random_base(rng) if form == "sorters" else None
        upper = rng.choice([None, max(bounds)])
        objective = Objective(literals, weights, 5, upper=upper, base=base, form=form)
        with Minisat22(bootstrap_with=objective) as solver:
            for index, bound in enumerate(bounds):
                solver.append_formula(objective.tighten(bound))
                tightest = min(bounds[: index + 1])
                for true in assignments(5):
                    total, asked = value(literals, weights, true), rng.choice(bounds)
                    assert solver.solve(true) == (total <= tightest)
                    holds = total <= min(tightest, asked)
                    assert solver.solve(true + objective.at_most(asked)) == holds


def test_groups_keep_the_models_in_which_at_most_one_of_each_is_true():
    rng = random.Random(5)
    for _ in range(80):
        literals, weights = random_sum(rng, 7)
        weights = [abs(weight) * rng.choice([1, 1, 1, -1]) for weight in weights]
        distinct = list({abs(literal): literal for literal in literals}.values())
        groups = [distinct[:3], distinct[3:6]]
        base = random_base(rng) or ()
        lower, upper = sorted(random_bound(rng, weights) // 2 for _ in range(2))
        encoder = Encoder(8, lambda *_, base=base: base)
        encoder.add(encoder.plan(literals, weights, lower, upper, groups), 8)
        objective = encoder.add_objective(encoder.plan_objective(literals, weights, None, groups))
        with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
            for true in assignments(7):
                if all(len(set(group) & set(true)) <= 1 for group in groups):
                    total = value(literals, weights, true)
                    assert solver.solve([*true, 8]) == (lower <= total <= upper)
                    assert solver.solve(true + objective.at_most(total))
                    assert not solver.solve(true + objective.at_most(total - 1))
