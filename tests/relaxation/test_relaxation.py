"""Every claim of a relaxation, on random problems, against enumeration."""

import itertools
import random

import pytest
from optbase.relaxation import Relaxation


def total(literals, weights, assignment):
    terms = zip(literals, weights, strict=True)
    return sum(weight for literal, weight in terms if assignment[abs(literal) - 1] == (literal > 0))


def satisfies(rows, assignment):
    return all(
        (lower is None or total(literals, weights, assignment) >= lower)
        and (upper is None or total(literals, weights, assignment) <= upper)
        for literals, weights, lower, upper in rows
    )


def random_terms(rng, variables, size, largest):
    literals = [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), size)]
    factor = rng.choice((1, 1, 1, 6))
    return literals, [factor * rng.randint(1, rng.choice((largest, largest, 3))) for _ in literals]


def random_problem(rng, variables, row_count, magnitudes):
    """Most rows hold at one planted assignment, so that most problems have solutions."""
    planted = [rng.random() < 0.5 for _ in range(variables)]
    rows = []
    for _ in range(row_count):
        size = rng.choice((variables, rng.randint(0, variables), min(3, variables)))
        literals, weights = random_terms(rng, variables, size, rng.choice(magnitudes))
        at = total(literals, weights, planted) + (rng.random() < 0.1) * rng.randint(-2, 2)
        play = rng.randint(0, max(weights, default=1))
        sides = (at - play, None), (None, at + play), (at, None), (at, at), (at - play, at + 1)
        rows.append((literals, weights, *rng.choice(sides)))
    size = rng.choice((0, variables, variables, rng.randint(0, variables)))
    return variables, rows, random_terms(rng, variables, size, rng.choice(magnitudes))


def check_claims(rng, variables, rows, objective):
    """Run in random slices, with true news arriving midway. Returns whether it finished."""
    assignments = itertools.product((False, True), repeat=variables)
    wanted = {each: total(*objective, each) for each in assignments if satisfies(rows, each)}
    relaxation = Relaxation(variables, rows, objective)
    cutoff = None
    while True:
        fixed = []
        if wanted and rng.random() < 0.05:
            cutoff = rng.choice(list(wanted.values()))
            wanted = {each: value for each, value in wanted.items() if value < cutoff}
        if variables and rng.random() < 0.1:
            literal = rng.choice((1, -1)) * rng.randint(1, variables)
            fixed = [literal] * all(total([literal], [1], each) for each in wanted)
        progress = relaxation.advance(rng.choice((1, 300, 10_000, 10**6)), cutoff, fixed)
        assert all(value >= progress.lower_bound for value in wanted.values())
        if progress.solution is not None:
            cutoff = wanted[tuple(progress.solution)]
            wanted = {each: value for each, value in wanted.items() if value < cutoff}
        for literal in progress.fixed:
            assert all(total([literal], [1], each) for each in wanted)
        assert 0 <= progress.promise <= 1
        if progress.exhausted:
            assert not wanted
        if progress.exhausted or not progress.promise:
            return progress.exhausted


@pytest.mark.parametrize("largest", [1, 9, 1000, 10**6, 10**15])
def test_one_row_is_solved_as_by_enumeration(largest):
    rng = random.Random(largest)
    for _ in range(150):
        assert check_claims(rng, *random_problem(rng, rng.randint(0, 9), 1, [largest]))


def test_no_claim_is_false_however_wide_the_numbers():
    rng = random.Random(1)
    magnitudes = [1, 20, 2**31, 2**44, 2**55, 2**63, 2**200]
    for _ in range(400):
        some = rng.sample(magnitudes, 2)
        check_claims(rng, *random_problem(rng, rng.randint(1, 8), rng.randint(0, 4), some))


@pytest.mark.parametrize("magnitudes", [[1], [1, 9], [30, 1000], [1, 10**6], [5, 10**12]])
def test_many_rows_are_solved_as_by_enumeration(magnitudes):
    rng = random.Random(magnitudes[-1])
    for _ in range(150):
        problem = random_problem(rng, rng.randint(2, 10), rng.randint(2, 9), magnitudes)
        assert check_claims(rng, *problem)
