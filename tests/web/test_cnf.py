import itertools
import operator
import random
import re

import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from optbase.costs import COSTS
from optbase.encoding import FORMS

HOLDS = {">=": operator.ge, "<=": operator.le, "=": operator.eq, ">": operator.gt, "<": operator.lt}


def models(client, rule, names, **query):
    """The values of `names` that the downloaded CNF allows."""
    response = client.get(f"/{rule}.cnf", query_string=query)
    assert response.headers["Content-Disposition"] == f"attachment; filename={rule}.cnf"
    numbers = {name: int(v) for v, name in re.findall(r"(?m)^c var (\d+) (\S+)$", response.text)}
    assert sorted(numbers) == sorted(names)
    cnf = CNF(from_string=response.text)
    variables, clauses = map(int, re.search(r"(?m)^p cnf (\d+) (\d+)$", response.text).groups())
    assert clauses == len(cnf.clauses)
    assert variables >= max(cnf.nv, len(names))
    with Solver(bootstrap_with=cnf.clauses) as solver:
        return {
            values
            for values in itertools.product((0, 1), repeat=len(names))
            if solver.solve([numbers[n] * (2 * v - 1) for n, v in zip(names, values, strict=True)])
        }


def solutions(weights, negated, relation, bound):
    return {
        values
        for values in itertools.product((0, 1), repeat=len(weights))
        if HOLDS[relation](
            sum(map(operator.mul, weights, map(operator.xor, values, negated))), bound
        )
    }


@pytest.mark.parametrize("rule", ["optimal", "primes", "binary", *FORMS])
@pytest.mark.parametrize("cost", COSTS)
def test_downloaded_cnf_has_the_models_of_the_constraint(client, rule, cost):
    draw = random.Random(rule + cost)
    for relation in [*HOLDS] * 4:
        names = draw.sample("abcdefgh", draw.randint(1, 7))
        most, factor = draw.choice([3, 40, 2000]), draw.choice([1, 1, 6])
        weights = [factor * draw.randint(-most, most) for _ in names]
        weights[0] = weights[0] or 1
        negated = [draw.randrange(2) for _ in names]
        bound = sum(weight for weight in weights if draw.randrange(2)) + draw.choice([0, 0, 1])
        terms = zip(weights, negated, names, strict=True)
        typed = " ".join(f"{w:+} {'~' * n}{name}" for w, n, name in terms) + f" {relation} {bound}"
        found = models(client, rule, names, input=typed, cost=cost)
        assert found == solutions(weights, negated, relation, bound), typed


@pytest.mark.parametrize(
    ("typed", "names", "bound"),
    [
        ("16a + 30b + 54c + 60d >= 87", "abcd", 87),
        ("16a + 30b + 54c + 60d >= 161", "abcd", 161),
        ("16a + 30b + 54c + 60d >= -1", "abcd", -1),
        ("16 30 54 60", ["x1", "x2", "x3", "x4"], 81),
    ],
)
def test_cnf_is_right_for_any_bound_and_for_none(client, typed, names, bound):
    expected = solutions([16, 30, 54, 60], [0] * 4, ">=", bound)
    assert models(client, "optimal", names, input=typed) == expected


def test_a_list_keeps_its_signs(client):
    expected = solutions([16, -30, 54], [0] * 3, ">=", 21)
    assert models(client, "optimal", ["x1", "x2", "x3"], input="16 -30 54") == expected


def test_there_is_no_cnf_for_an_unknown_rule(client):
    assert client.get("/ternary.cnf").status_code == 404
