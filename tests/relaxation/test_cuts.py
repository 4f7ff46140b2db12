"""Cuts never remove a solution."""

import itertools
import random

import pytest

from optbase.lp.cuts import Separator, best_rounding, rounding_cut
from optbase.lp.formulation import Formulation
from optbase.lp.program import LinearProgram
from optbase.lp.residual import Residual
from relaxation.problems import enumerate_solutions, shared_for, tight_problem, total


def result(steps):
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return stop.value


def test_cut_from_a_row_keeps_its_solutions_whatever_the_point():
    rng = random.Random(1)
    checked = 0
    for _ in range(500):
        weights = sorted((rng.randint(1, 30) for _ in range(6)), reverse=True)
        terms = [(weight, 2 * column + 1) for column, weight in enumerate(weights)]
        bound = rng.randint(1, sum(weights))
        point = [rng.choice((0.0, 1.0, rng.random())) for _ in weights]
        rounding = best_rounding(terms, bound, [value for x in point for value in (1 - x, x)])
        if rounding:
            cut = rounding_cut(terms, bound, rounding)
            checked += 1
            for x in itertools.product((0, 1), repeat=6):
                if sum(weight * x[literal >> 1] for weight, literal in terms) >= bound:
                    assert sum(weight * x[literal >> 1] for weight, literal in cut[0]) >= cut[1]
    assert checked > 100


@pytest.mark.parametrize("largest", [5, 1000, 10**8])
def test_rounds_of_cuts_keep_every_solution_below_the_cutoff(largest):
    rng = random.Random(largest)
    checked = 0
    for _ in range(25):
        problem = tight_problem(rng, 9, largest)
        shared = shared_for(problem)
        form = Formulation(Residual(shared.problem))
        result(form.load([]))
        lp = LinearProgram(shared, form, [])
        separator = Separator(lp)
        for _ in range(4):
            if not (result(lp.solve(1000)) and result(separator.separate())):
                break
        kept = [x for x, value in enumerate_solutions(*problem).items() if value < shared.cutoff]
        for row in range(lp.first_cut, lp.rows.count):
            codes, weights, lower, _ = lp.rows.read(row)
            checked += len(kept)
            assert all(total(form.decode(codes), weights, x) >= lower for x in kept)
    assert checked > 1000
