"""What is read, linearised and written has the solutions that enumeration finds."""

import random
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from opb.generated import random_problem, written
from optbase.opb import (
    Constraint,
    Problem,
    Sum,
    multisets,
    parse_answer,
    parse_problem,
    plain_problem,
    read_problem,
)

INPUTS = Path(__file__).resolve().parent.parent / "inputs"


def models(count):
    return ([bool(bits >> i & 1) for i in range(count)] for bits in range(1 << count))


def true_names(problem, model):
    return frozenset(name for name, value in zip(problem.variables, model, strict=True) if value)


def solutions(problem):
    return {
        true_names(problem, model): problem.objective_value(model)
        for model in models(len(problem.variables))
        if problem.violation(model) is None
    }


def generated(count):
    rng = random.Random(1)
    for _ in range(count):
        expected = random_problem(rng)
        yield expected, parse_problem(written(expected, rng))


def test_every_dialect_reads_as_the_problem_that_was_written():
    for expected, problem in generated(1500):
        assert list(problem.variables) == expected.names
        assert problem.maximises == (expected.keyword == "max")
        assert solutions(problem) == expected.solutions()


def test_a_problem_rebuilt_from_its_parts_means_the_same():
    for expected, problem in generated(300):
        rebuilt = replace(problem, constraints=list(problem.constraints))
        assert solutions(rebuilt) == expected.solutions()
        assert plain_problem(rebuilt).text == plain_problem(problem).text


def test_a_changed_problem_is_judged_as_it_now_is():
    problem = parse_problem("min: +2 a +3 b ; +1 a >= 1 ; +1 b >= 1 ;")
    assert replace(problem, constraints=problem.constraints[:1]).violation([True, False]) is None
    assert replace(problem, objective=Sum([4], [-2])).objective_value([True, False]) == 4
    problem.objective.coefficients[0] = 7
    assert problem.objective_value([True, True]) == 10
    weighted = Problem(["a"], 1, [Constraint(Sum([1], [1]), ">=", 1, 3, 1)])
    assert weighted.objective_value([False]) == 3


def test_plain_form_has_each_solution_once_and_with_its_value():
    checked = 0
    for expected, problem in generated(600):
        plain = plain_problem(problem)
        linear = parse_problem(plain.text)
        if len(linear.variables) > 9:
            continue
        found = []
        for names, value in solutions(linear).items():
            model = plain.original_model(dict.fromkeys(names, True))
            found.append((true_names(problem, model), plain.original_objective(value)))
        assert dict(found) == expected.solutions()
        assert len(found) == len(dict(found))
        checked += 1
    assert checked > 500


def test_plain_form_keeps_to_the_strictest_grammar():
    terms = r"(?:[+-][1-9]\d* x[1-9]\d* )+"
    grammar = rf"\* #variable= \d+ #constraint= (\d+)\n(min: {terms};\n)?({terms}>?= -?\d+ ;\n)+"
    for _, problem in generated(300):
        text = plain_problem(problem).text
        match = re.fullmatch(grammar, text)
        assert match, text
        assert int(match[1]) == text.count("= ") - 2
        assert bool(match[2]) == problem.has_objective


def test_equality_that_its_gcd_rules_out_is_written_as_two_inequalities():
    text = plain_problem(parse_problem("+2 a +4 b = 3 ; +2 a +4 b = 4 ;")).text
    assert text.endswith("+2 x1 +4 x2 >= 3 ;\n-2 x1 -4 x2 >= -3 ;\n+2 x1 +4 x2 = 4 ;\n")


def test_stock_minisat_solves_the_plain_form(binaries, tmp_path):
    for expected, problem in generated(60):
        plain, values = plain_problem(problem), expected.solutions().values()
        (tmp_path / "plain.opb").write_text(plain.text)
        command = [binaries / "minisat+-stock", "-ca", tmp_path / "plain.opb"]
        answer = parse_answer(subprocess.run(command, capture_output=True, timeout=20).stdout)
        if not values:
            assert answer.status == "UNSATISFIABLE"
            continue
        model = plain.original_model(answer.values)
        assert problem.violation(model) is None
        assert problem.objective_value(model) == (max if problem.maximises else min)(values)


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("negated-objective", 4),
        ("repeated-variable", -1),
        ("old-star", 5),
        ("windows-line-ends", 5),
        ("loose-spacing", 7),
        ("maximise", 8),
        ("product", -2),
        ("large-goal", 5000000000),
        ("nine-digit-coefficients", 16),
    ],
)
def test_sample_has_its_optimum(name, optimum):
    problem = read_problem(INPUTS / f"{name}.opb")
    assert (max if problem.maximises else min)(solutions(problem).values()) == optimum


def test_small_public_samples_have_their_listed_answers(corpus):
    rows = [line.split("\t") for line in (corpus / "index.tsv").read_text().splitlines()]
    checked = 0
    for path, _, _, listed, *_ in rows:
        if path.startswith("syntax/") and listed:
            problem = read_problem(corpus / path)
            if len(problem.variables) <= 10:
                values = solutions(problem).values()
                best = (max if problem.maximises else min)(values, default="UNSAT")
                assert listed == (str(best) if problem.has_objective or not values else "SAT"), path
                checked += 1
    assert checked > 15


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("min: -16 a +30 b +54 ~c ;", [(16, 30, 54)]),
        ("min: +1 a -1 b ; +3 a +3 b +3 c >= 4 ;", []),
        ("+4 a +6 b +10 c >= 9 ;", [(2, 3, 5)]),
        ("+2 a +3 b +100 c >= 4 ;", [(2, 3, 4)]),
        ("+2 a +4 b +101 c >= 6 ;", [(1, 2, 3)]),
        ("+2 a -3 b +9 c <= 7 ;", [(2, 3, 4)]),
        ("+2 a +3 b +9 c = 5 ;", [(2, 3, 5), (2, 3, 9)]),
        ("+2 a +3 b +4 c = 5 ;", [(2, 3, 4)]),
        ("+5 a +7 b >= 3 ; +5 a +7 b >= 0 ; +5 a +7 b >= 13 ;", []),
    ],
)
def test_multisets_are_those_of_the_normalised_problem(text, expected):
    assert multisets(parse_problem(text)) == expected
