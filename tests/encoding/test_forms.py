"""Every form has the models of the constraint, on every assignment of small inputs."""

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
from optbase import TooLargeError, encode
from optbase.encoding import FORMS, Choice, Encoder

EVERY_FORM = pytest.mark.parametrize("form", [*FORMS, Choice(), Choice(0, 0)], ids=str)
EVERY_STYLE = pytest.mark.parametrize(
    "style", [{}, {"exact": True}, {"smallest": True}], ids=["plain", "exact", "smallest"]
)


def new_encoder(rng, top_id, **style):
    base = random_base(rng)
    return Encoder(top_id, searched if base is None else lambda *_: base, **style)


def random_ends(rng, weights):
    lower, upper = sorted(random_bound(rng, weights) for _ in range(2))
    return rng.choice([(lower, upper), (lower, lower), (lower, None), (None, upper)])


def within(total, lower, upper):
    return (lower is None or lower <= total) and (upper is None or total <= upper)


def is_only_model(solver, assumed):
    """Whether the solver's last model is the only one under `assumed`."""
    return not any(solver.solve([*assumed, -literal]) for literal in solver.get_model())


@EVERY_FORM
@EVERY_STYLE
def test_constraints_in_one_encoder_have_the_models_of_their_conjunction(form, style):
    rng = random.Random(f"{form}{style}")
    for _ in range(60):
        encoder = new_encoder(rng, 8, **style)
        literals, weights = random_sum(rng, 6)
        rows = []
        for _ in range(rng.choice([1, 1, 2])):
            ends = random_ends(rng, weights)
            activation = rng.choice([None, None, 7, -7, 1])
            reify, negated = rng.choice([None, None, None, 8, -8, 2]), rng.random() < 0.2
            plan = encoder.plan(literals, weights, *ends, form=form)
            encoder.add(plan, activation, reify=reify, negated=negated)
            rows.append((ends, activation, reify, negated))
        with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
            for true in assignments(8):
                total = value(literals, weights, true)
                holds = all(
                    (within(total, *ends) != negated) == (reify is None or reify in true)
                    for ends, activation, reify, negated in rows
                    if activation is None or activation in true
                )
                assert solver.solve(true) == holds, (literals, weights, rows, true)
                if holds and "exact" in style and rng.random() < 0.05:
                    assert is_only_model(solver, true)


@EVERY_FORM
@EVERY_STYLE
def test_bounds_on_an_objective_admit_exactly_the_sums_within_them(form, style):
    rng = random.Random(f"{form}{style}")
    for _ in range(40):
        encoder = new_encoder(rng, 6, **style)
        literals, weights = random_sum(rng, 6)
        bounds = sorted((random_bound(rng, weights) for _ in range(3)), reverse=True)
        plan = encoder.plan_objective(literals, weights, rng.choice([None, bounds[0]]), form=form)
        objective = encoder.add_objective(plan)
        with Minisat22() as solver:
            for bound in bounds:
                if rng.random() < 0.5:
                    encoder.forget()
                if rng.random() < 0.5:
                    objective.tighten(bound)
                assumed = objective.at_most(bound)
                solver.append_formula(encoder.take_clauses())
                for true in assignments(6):
                    holds = value(literals, weights, true) <= bound
                    assert solver.solve(true + assumed) == holds
                    if holds and "exact" in style and rng.random() < 0.05:
                        assert is_only_model(solver, true + assumed)


@EVERY_FORM
@EVERY_STYLE
def test_groups_keep_the_models_in_which_at_most_one_of_each_is_true(form, style):
    rng = random.Random(f"{form}{style}")
    for _ in range(40):
        literals, weights = random_sum(rng, 7)
        weights = [abs(weight) * rng.choice([1, 1, 1, -1]) for weight in weights]
        distinct = list({abs(literal): literal for literal in literals}.values())
        groups = rng.choice([[distinct[:3], distinct[3:6]], [distinct[::2]], [distinct]])
        ends = [end and end // 2 for end in random_ends(rng, weights)]
        encoder = new_encoder(rng, 8, **style)
        encoder.add(encoder.plan(literals, weights, *ends, groups, form=form), 8)
        plan = encoder.plan_objective(literals, weights, None, groups, form=form)
        objective = encoder.add_objective(plan)
        with Minisat22() as solver:
            for true in assignments(7):
                if all(len(set(group) & set(true)) <= 1 for group in groups):
                    total = value(literals, weights, true)
                    met, missed = objective.at_most(total), objective.at_most(total - 1)
                    solver.append_formula(encoder.take_clauses())
                    assert solver.solve([*true, 8]) == within(total, *ends)
                    assert solver.solve(true + met)
                    assert not solver.solve(true + missed)


@pytest.mark.parametrize("form", ["bdd", "totalizer"])
def test_propagation_sets_every_literal_that_a_bound_implies(form):
    rng = random.Random(form)
    for _ in range(80):
        weights = rng.choices(range(1, rng.choice([2, 9, 300])), k=12)
        room = rng.randint(max(weights), sum(weights))
        encoder = Encoder(12, searched)
        encoder.add(encoder.plan(range(1, 13), weights, None, room, form=form))
        true = []
        with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
            for variable in rng.sample(range(1, 13), 12):
                if weights[variable - 1] <= room:
                    true.append(variable)
                    room -= weights[variable - 1]
                    over = {-v for v in range(1, 13) if v not in true and weights[v - 1] > room}
                    assert over <= set(solver.propagate(true)[1])


def test_a_bdd_refutes_by_propagation_what_an_interval_cannot_attain():
    rng = random.Random(1)
    for _ in range(40):
        weights = rng.choices(range(1, 30), k=5)
        lower = rng.randint(1, sum(weights))
        ends = (lower, lower + rng.choice([0, 0, 3]))
        encoder = Encoder(5, searched)
        encoder.add(encoder.plan(range(1, 6), weights, *ends, form="bdd"))
        clauses = encoder.take_clauses()
        models = [set(t) for t in assignments(5) if within(value(range(1, 6), weights, t), *ends)]
        for partial in itertools.product(*[(v, -v, 0) for v in range(1, 6)]):
            true = set(partial) - {0}
            assert propagation_fails(clauses, true) != any(true <= model for model in models)


@pytest.mark.parametrize("form", FORMS)
def test_long_constraints_admit_a_sum_exactly_between_their_ends(form):
    rng = random.Random(form)
    for _ in range(12):
        count = rng.choice([15, 40])
        weights = rng.choices(range(1, rng.choice([2, 9, 40])), k=count)
        true = [rng.choice([v, -v]) for v in range(1, count + 1)]
        total = value(range(1, count + 1), weights, true)
        for end in (total - 1, total, total + 1):
            for ends in ((end, end), (end, None), (None, end)):
                encoder = Encoder(count, searched)
                encoder.add(encoder.plan(range(1, count + 1), weights, *ends, form=form))
                with Minisat22(bootstrap_with=encoder.take_clauses()) as solver:
                    assert solver.solve(true) == within(total, *ends)


def test_a_bdd_is_reduced():
    # Every subset has a sum of its own, but the constraint only compares two binary numbers.
    weights = [3 << bit for bit in range(30)] + [(3 << bit) + (bit > 9) for bit in range(30)]
    plan = Encoder(60, searched).plan(range(1, 61), weights, None, 3 << 30, form="bdd")
    assert plan.clauses < 3000


@pytest.mark.parametrize("form", ["bdd", "totalizer"])
def test_an_exponential_form_is_refused(form, monkeypatch):
    from optbase.encoding import bdd, totalizer

    monkeypatch.setattr(bdd, "MAX_NODES", 10_000)
    monkeypatch.setattr(totalizer, "MAX_STEPS", 10_000)
    weights = [random.Random(seed).getrandbits(60) for seed in range(60)]
    encoder = Encoder(60, searched)
    with pytest.raises(TooLargeError, match="another form"):
        encoder.plan(range(1, 61), weights, None, sum(weights) // 2, form=form)
    with pytest.raises(TooLargeError, match="another form"):
        encoder.plan_objective(range(1, 61), weights, sum(weights) // 2, form=form)


@EVERY_FORM
def test_count_is_what_add_emits(form):
    rng = random.Random(str(form))
    for _ in range(30):
        literals, weights = random_sum(rng, 9)
        encoder = new_encoder(rng, 9)
        plan = encoder.plan(literals, weights, *random_ends(rng, weights), form=form)
        encoder.add(plan)
        assert encoder.count(plan) == len(encoder.take_clauses()) == encoder.clauses


@EVERY_FORM
@EVERY_STYLE
def test_a_copy_has_the_models_of_its_own_literals(form, style):
    rng = random.Random(str(form))
    for _ in range(10):
        weights = [rng.randint(1, 30) for _ in range(5)]
        first, second = ([rng.choice([v, -v]) for v in rng.sample(range(1, 7), 5)] for _ in "12")
        ends, encoder = random_ends(rng, weights), new_encoder(rng, 6, **style)
        template = encoder.template(encoder.plan(first, weights, *ends, form=form), first)
        encoder.add(encoder.plan(first[:4], weights[:4], None, sum(weights[:4]) - 9, form=form))
        encoder.stamp(template, second)
        clauses = encoder.take_clauses()
        assert max([abs(x) for clause in clauses for x in clause], default=0) <= encoder.top_id
        with Minisat22(bootstrap_with=clauses) as solver:
            for true in assignments(6):
                holds = value(first[:4], weights[:4], true) <= sum(weights[:4]) - 9
                assert solver.solve(true) == (holds and within(value(second, weights, true), *ends))


def size(weights, relation, bound, **options):
    return len(encode(range(1, len(weights) + 1), weights, relation, bound, **options))


@pytest.mark.parametrize("options", [{}, {"form": "sorters"}, {"smallest": True}], ids=str)
def test_the_example_of_the_paper_never_loses_to_binary(options):
    for relation, bound in itertools.product(["<=", "=", ">="], range(161)):
        row = [16, 30, 54, 60], relation, bound
        assert size(*row, **options) <= size(*row, base=[2] * 5)


def test_smallest_takes_the_smallest_form_and_the_default_no_larger_one_than_sorters():
    rng, chosen = random.Random(0), set()
    for _ in range(60):
        weights = rng.choices(range(1, rng.choice([4, 20, 300])), k=rng.choice([6, 12, 30]))
        row = weights, "<=", int(sum(weights) * rng.uniform(0.1, 0.9))
        sizes = {form: size(*row, form=form, smallest=True) for form in FORMS}
        assert size(*row, smallest=True) <= min(sizes["sorters"], sizes["bdd"], sizes["adders"])
        assert size(*row) <= size(*row, form="sorters")
        chosen.add(encode(range(1, len(weights) + 1), *row, smallest=True).form)
    assert len(chosen) >= 3


def test_thresholds_of_zero_leave_adders():
    encoder = Encoder(9, searched)
    row = (range(1, 10), range(11, 20), None, 70)
    assert encoder.plan(*row, form=Choice(0, 0)).form == "adders"
    assert encoder.plan(*row, form=Choice(0, None)).form == "sorters"
    assert encoder.plan_objective(*row[:2], form=Choice(None, 0)).form == "adders"
    assert encoder.plan_objective(*row[:2], form=Choice(None, 0.01)).form == "adders"
    assert encoder.plan_objective(*row[:2], form=Choice(None, 0.01, 1000)).form == "sorters"
    with pytest.raises(ValueError, match="form must be"):
        encoder.plan(*row, form="bbd")
