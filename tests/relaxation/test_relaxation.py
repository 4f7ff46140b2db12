"""Every claim of a relaxation, on random problems, against enumeration."""

import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from optbase import relaxation
from optbase.relaxation import Relaxation, core, linear, search, tree
from relaxation.problems import check_claims, problem_with_numbers, random_problem, tight_problem


@pytest.mark.parametrize("largest", [1, 9, 1000, 10**6, 10**15])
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
@pytest.mark.parametrize("largest", [6, 1000, 2**47])
def test_tight_problems_are_solved_as_by_enumeration(monkeypatch, largest, cut_rounds):
    monkeypatch.setattr(search, "CUT_ROUNDS", cut_rounds)
    rng = random.Random(largest)
    for _ in range(30):
        assert check_claims(rng, *tight_problem(rng, 10, largest))


def test_searching_cores_adds_only_solutions(monkeypatch):
    for module, name, value in (
        (core, "SMALLEST", 0),
        (core, "LARGEST", 5),
        (core, "SHARE", 10),
        (search, "CUT_ROUNDS", 0),
    ):
        monkeypatch.setattr(module, name, value)
    rng = random.Random(8)
    for _ in range(60):
        assert check_claims(rng, *tight_problem(rng, 10, 100))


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


def test_no_claim_is_false_however_wide_the_numbers():
    rng = random.Random(1)
    magnitudes = [1, 20, 2**31, 2**44, 2**48, 2**55, 2**63, 2**200]
    for _ in range(400):
        some = rng.sample(magnitudes, 2)
        check_claims(rng, *random_problem(rng, rng.randint(1, 8), rng.randint(0, 4), some))


def test_answers_stay_right_if_the_simplex_method_never_finishes(monkeypatch):
    monkeypatch.setattr(linear, "SLICE", 1)
    monkeypatch.setattr(tree, "NODE_PIVOTS", 0)
    monkeypatch.setattr(search, "ROOT_PIVOTS", 0)
    rng = random.Random(4)
    for _ in range(40):
        assert check_claims(rng, *tight_problem(rng, 9, 50))


def test_numbers_too_wide_are_declined_at_once():
    rows = [([1, 2, 3], [2**80, 2**80 + 1, 2**80 + 2], 2**80 + 5, None)]
    progress = Relaxation(3, rows, ([1, 2, 3], [3, 4, 5])).advance(10**9, None, [])
    assert (progress.promise, progress.exhausted, progress.solution) == (0, False, None)
    assert progress.work < 10_000


def test_a_basis_that_grows_too_large_ends_the_search_without_a_verdict(monkeypatch):
    monkeypatch.setattr(linear, "MAX_HEIGHT", 2)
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


def test_uncompiled_code_stays_within_its_arrays_and_words(tmp_path):
    """Uncompiled, a bad index or a stored value beyond 64 bits raises an error."""
    source, copy = Path(relaxation.__file__).parent, tmp_path / "optbase" / "relaxation"
    shutil.copytree(source, copy, ignore=shutil.ignore_patterns("*.so"))
    (copy.parent / "__init__.py").touch()
    script = f"""
import random, sys
sys.path[:0] = [{str(tmp_path)!r}, {str(Path(__file__).parent)!r}]
from optbase.relaxation import simplex
from problems import *
assert simplex.__file__.endswith(".py")
rng = random.Random(7)
for largest in [4, 300, 10**6, 2**47] * 8:
    assert check_claims(rng, *tight_problem(rng, 9, largest))
    assert check_claims(rng, *random_problem(rng, 8, rng.randint(1, 3), [largest // 64 + 2]))
"""
    subprocess.run([sys.executable, "-c", script], check=True)
