"""An objective is encoded once and bounded under assumptions."""

import random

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
