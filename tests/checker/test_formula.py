"""The formula that a proof starts from, as `optbase check --formula` writes it."""

import itertools
import random

import pytest
from click.testing import CliRunner

from fuzz.problem import RELATIONS, Constraint, Problem
from optbase.cli import main
from optbase.opb import parse_problem


def formula(text, *options):
    result = CliRunner().invoke(main, ["check", "-", "--formula", "-", *options], input=text)
    assert result.exit_code == 0
    return result.stdout


@pytest.mark.parametrize(
    ("problem", "options", "expected"),
    [
        (
            "max: +2 a bb ;\n+1 _c +1 bb a != 1 ;\n",
            [],
            "min: -2 __p1 ;|+1 _c +1 __p1 +2 ~__n1 >= 2 ;|+1 ~_c +1 ~__p1 +2 __n1 >= 2 ;|"
            "+2 ~__p1 +1 __v1 +1 bb >= 2 ;|+1 __p1 +1 ~__v1 +1 ~bb >= 1 ;",
        ),
        (
            "+1 _c +2 z_d = 2 ;\n",
            ["--proof-format=1.2"],
            "+1 z__v1 +2 z_d >= 2 ;|+1 ~z__v1 +2 ~z_d >= 1 ;",
        ),
        ("2 1 2 0\n", ["--proof-format=1.2"], "min: -2 z_b1 ;|+1 x1 +1 x2 +1 ~z_b1 >= 1 ;"),
        (
            "1 -1 -1 0\nh 1 2 1 0\n2 1 2 0\n",
            [],
            "min: -1 _b1 +1 _b3 +3 ~_b3 ;|+1 ~x1 +1 ~_b1 >= 1 ;|+1 x1 +1 x2 >= 1 ;|"
            "+1 x1 +1 x2 +1 ~_b3 >= 1 ;",
        ),
        ("3 0\n4 -1 0\n5 1 -1 0\n", [], "min: +4 x1 +3 _b3 +8 ~_b3 ;|+1 ~_b3 >= 0 ;"),
        ("3 0\n", [], "min: +3 _v1 +3 ~_v1 ;"),
        ("p wcnf 1 2\n3 0\n4 -1 -1 0\n", [], "min: -3 _b1 +7 x1 +3 ~x1 ;|+1 ~_b1 >= 1 ;"),
        ("3 0\n4 -1 -1 0\n", ["--proof-format=1.2"], "min: -3 z_b1 +4 x1 ;|+1 ~z_b1 >= 1 ;"),
    ],
)
def test_names_and_order(problem, options, expected):
    assert formula(problem, *options).splitlines()[1:] == expected.split("|")


def draw_problem(rng):
    def terms():
        def factors():
            count = rng.choice([1, 1, 1, 1, 2])
            return tuple(rng.choice([1, -1]) * rng.randint(1, 3) for _ in range(count))

        return tuple((rng.randint(-2, 3), factors()) for _ in range(rng.randint(1, 2)))

    sense = rng.choice([None, "min", "max", "soft", "soft"])
    constraints = [Constraint(((1, (1,)), (1, (2,)), (1, (3,))), ">=", 0)]
    for _ in range(2):
        weight = rng.choice([None, -2, 0, 1, 3]) if sense == "soft" else None
        constraints.append(Constraint(terms(), rng.choice([*RELATIONS]), rng.randint(0, 2), weight))
    objective = terms() if sense in ("min", "max") else ()
    top = rng.choice([None, 1, 3]) if sense == "soft" else None
    return Problem(3, tuple(constraints), sense, objective, top)


def test_each_solution_of_the_problem_has_its_cost_in_the_formula_and_no_other_has_one():
    for seed in range(150):
        problem = draw_problem(random.Random(seed))
        linear, costs = parse_problem(formula(problem.text())), {}
        for model in itertools.product([False, True], repeat=linear.used_variable_count):
            if not linear.violation(model):
                values = dict(zip(linear.variables, model, strict=False))
                solution = frozenset(v if values[f"x{v}"] else -v for v in (1, 2, 3))
                cost = linear.objective_value(model)
                costs[solution] = min(cost, costs.get(solution, cost))
        assignments = map(frozenset, itertools.product(*[(v, -v) for v in (1, 2, 3)]))
        assert costs == {a: problem.cost(a) for a in assignments if problem.is_solution(a)}, seed


def test_the_formula_is_not_written_over_the_problem(tmp_path):
    (path := tmp_path / "problem.opb").write_text(text := "+1 a b >= 1 ;\n")
    assert CliRunner().invoke(main, ["check", str(path), "--formula", str(path)]).exit_code == 1
    assert path.read_text() == text
