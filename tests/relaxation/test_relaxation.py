"""Every claim of a relaxation, on random problems, against enumeration."""

import random
import subprocess
import sys

import pytest

from optbase.lp import program
from optbase.portfolio.shared import Shared
from optbase.relaxation import Relaxation
from optbase.searches.branch_and_cut import run, tree
from relaxation.problems import (
    check_claims,
    optimum,
    problem_with_numbers,
    random_problem,
    stretched,
    tight_problem,
)


@pytest.mark.parametrize("largest", [1, 9, 1000, 10**6, 2**52, 2**107, 2**200])
def test_one_row_is_solved_as_by_enumeration(largest):
    rng = random.Random(largest)
    for _ in range(150):
        assert check_claims(rng, *random_problem(rng, rng.randint(0, 9), 1, [largest]))


@pytest.mark.parametrize("magnitudes", [[1], [1, 9], [30, 1000], [1, 10**6], [5, 10**12]])
def test_many_rows_are_solved_as_by_enumeration(magnitudes):
    rng = random.Random(magnitudes[-1])
    for _ in range(100):
        problem = random_problem(rng, rng.randint(2, 9), rng.randint(2, 9), magnitudes)
        assert check_claims(rng, *problem)


@pytest.mark.parametrize("cut_rounds", [0, 30])
@pytest.mark.parametrize("largest", [6, 1000, 2**47, 2**200])
def test_tight_problems_are_solved_as_by_enumeration(monkeypatch, largest, cut_rounds):
    monkeypatch.setattr(Shared, "cut_rounds", cut_rounds)
    rng = random.Random(largest)
    for _ in range(30):
        assert check_claims(rng, *tight_problem(rng, 10, largest))


def test_numbers_in_bits_are_solved_as_by_enumeration():
    rng = random.Random(2)
    for _ in range(50):
        assert check_claims(rng, *problem_with_numbers(rng))


def test_two_inequalities_are_decided_as_by_enumeration():
    rng = random.Random(3)
    for _ in range(150):
        variables, rows, _ = tight_problem(rng, 8, 100)
        literals, weights = rows[1][:2]
        opposed = (literals[1:], weights[1:], None, sum(weights) * 3 // 10)
        assert check_claims(rng, variables, [(*rows[0][:3], None), opposed], ([], []))


def test_numbers_of_any_width_are_solved_as_by_enumeration():
    rng = random.Random(1)
    magnitudes = [1, 20, 2**31, 2**44, 2**48, 2**55, 2**63, 2**200]
    for _ in range(400):
        some = rng.sample(magnitudes, 2)
        assert check_claims(rng, *random_problem(rng, rng.randint(1, 8), rng.randint(0, 4), some))


def test_answers_stay_right_if_the_simplex_method_never_finishes(monkeypatch):
    monkeypatch.setattr(program, "PIVOTS_IN_A_STEP", 1)
    monkeypatch.setattr(tree, "NODE_PIVOTS", 0)
    monkeypatch.setattr(run, "ROOT_PIVOTS", 0)
    rng = random.Random(4)
    for _ in range(40):
        assert check_claims(rng, *tight_problem(rng, 9, 50))


@pytest.mark.parametrize("low_bits", ["random", "near ties", "exact ties"])
@pytest.mark.parametrize("bits", [31, 53, 64, 200])
def test_stretched_problems_are_solved_as_by_enumeration(bits, low_bits):
    rng = random.Random(bits)
    for _ in range(15):
        for problem in (tight_problem(rng, 8, 4), random_problem(rng, 8, rng.randint(1, 3), [3])):
            assert check_claims(rng, *stretched(rng, problem, bits, low_bits))


@pytest.mark.parametrize("low_bits", ["random", "near ties", "exact ties"])
def test_wide_costs_of_a_matching_take_no_search(low_bits):
    """The relaxation's optimum is whole, so the root must settle it whatever the low bits are."""
    rng, size = random.Random(1), 16
    cells = list(range(1, size * size + 1))
    lines = [cells[i * size : (i + 1) * size] for i in range(size)]
    rows = [(list(line), [1] * size, 1, 1) for line in [*lines, *zip(*lines, strict=True)]]
    problem = len(cells), [], (cells, [rng.randint(1, 5) for _ in cells])
    relaxation = Relaxation(len(cells), rows, stretched(rng, problem, 200, low_bits)[2])
    work = 0
    while not (progress := relaxation.advance(10**6)).exhausted:
        work += progress.work
        assert work < 3 * 10**6


@pytest.mark.parametrize("length", [53, 54, 64, 1100])
def test_the_only_value_of_a_long_binary_expansion_is_found(length):
    bits, powers = list(range(1, length + 1)), [1 << place for place in range(length)]
    value = (1 << length) - 3
    rows = [(bits, powers, value, None), ([*bits, length + 1], [*powers, 3], None, value)]
    rows += [([length + 1, v, v + 1], [1, 1, 1], 1, None) for v in range(length + 2, length + 9)]
    assert optimum(length + 9, rows, ([length + 1], [5])) == 0


def test_a_basis_that_grows_too_large_ends_the_search_without_a_verdict(monkeypatch):
    monkeypatch.setattr(program, "MOST_ACTIVE_ROWS", 2)
    ring = [([v, v % 9 + 1], [1, 1], 1, None) for v in range(1, 10)]
    assert not check_claims(random.Random(5), 9, ring, (list(range(1, 10)), [1] * 9))


def test_the_same_turns_give_the_same_work():
    problem = tight_problem(random.Random(6), 30, 1000)

    def turns():
        relaxation = Relaxation(*problem)
        steps = [relaxation.advance(10_000, None, []) for _ in range(20)]
        return [(step.work, step.lower_bound, step.solution) for step in steps]

    first = turns()
    assert first == turns()
    assert sum(work for work, _, _ in first) > 100_000


def test_uncompiled_code_stays_within_its_arrays_and_words(uncompiled):
    """Uncompiled, a bad index or a stored value beyond 64 bits raises an error."""
    script = """
import random
from optbase.lp import simplex
from relaxation.problems import *
assert simplex.__file__.endswith(".py")
rng = random.Random(7)
for largest in [4, 300, 10**6, 2**47, 2**200] * 6:
    assert check_claims(rng, *tight_problem(rng, 9, largest))
    assert check_claims(rng, *random_problem(rng, 8, rng.randint(1, 3), [largest // 64 + 2]))
"""
    subprocess.run([sys.executable, "-c", script], check=True, env=uncompiled)
