"""Cutting planes derives each constraint that it uses, at every width."""

import random
import subprocess
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

import optbase
from optbase.checker import check_proof
from optbase.opb import parse_problem
from optbase.opb.problem import statements_of
from optbase.portfolio.scheduler import Scheduler
from proof.certify import FORMATS, certified, proving, words_of
from relaxation.problems import as_opb, enumerate_solutions, tight_problem, total

# Around 31 bits, the limit of conflict analysis, 62 bits, and beyond.
MAGNITUDES = [1, 3, 50, 2**28, 2**31, 2**33, 2**52, 2**56, 2**58, 2**61, 2**64, 2**200]


def check_runs(seeds, variables, folder):
    """Returns how often the proofs have each rule and operation."""
    words, path = Counter(), Path(folder) / "proof.pbp"
    for seed in seeds:
        problem = tight_problem(random.Random(seed), variables, MAGNITUDES[seed % 12] + 1)
        version = FORMATS[seed % 5 == 0]
        result = certified(as_opb(*problem), path, version, search="cutting_planes", seed=seed % 3)
        assert result.objective == min(enumerate_solutions(*problem).values(), default=None)
        words += words_of(path)
    return {word: words[word] for word in ("+", "*", "d", "s", "rup", "red", "soli")}


def test_each_optimum_is_proved(tmp_path):
    assert min(check_runs(range(120), 10, tmp_path).values()) > 100


def test_uncompiled_code_stays_within_its_words_and_takes_the_same_steps(uncompiled, tmp_path):
    script = f"""
from proof.test_cutting_planes import check_runs
from optbase.searches.cutting_planes import engine
print(engine.__file__.endswith(".py"), check_runs(range(24), 9, {str(tmp_path)!r}))
"""
    output = subprocess.check_output([sys.executable, "-c", script], env=uncompiled, text=True)
    assert output == f"True {check_runs(range(24), 9, tmp_path)}\n"


def test_derivations_hold_across_reductions_of_the_database(tmp_path):
    """Random equalities with a planted solution, which is logged after thousands of conflicts."""
    rng, size, rows, path = random.Random(5), 200, [], tmp_path / "proof.pbp"
    planted = [rng.random() < 0.5 for _ in range(size)]
    for _ in range(size // 4):
        literals = rng.sample(range(1, size + 1), 24)
        weights = [rng.randint(1, rng.choice((1, 40))) for _ in literals]
        rows.append((literals, weights, *[total(literals, weights, planted)] * 2))
    statements = statements_of(as_opb(size, rows, ([], [])))
    with proving(statements, path) as shared:
        scheduler = Scheduler(shared, ["cutting_planes"])
        while shared.work < 3 * 10**7 and not shared.settled:
            scheduler.turn()
        shared.offer(bytes(planted))
    assert check_proof(statements, path) == (True, 0, 0)
    assert words_of(path)["del"] > 0


def test_cores_with_several_outputs_are_proved(tmp_path):
    path, subproofs = tmp_path / "proof.pbp", 0
    for seed in range(30):
        rng, items = random.Random(seed), list(range(1, 31))
        rows = [(rng.sample(items, 5), [1] * 5, rng.randint(1, 2), None) for _ in range(50)]
        problem = as_opb(30, rows, (items, [rng.randint(1, 1 + seed % 4) for _ in items]))
        result = certified(problem, path, FORMATS[seed % 2], search="cutting_planes")
        assert result.objective == optbase.solve(problem, search="branch_and_cut").objective
        subproofs += words_of(path)["pbc"]
    assert subproofs > 10


@pytest.mark.parametrize("as_pairs", [False, True])
def test_pigeonhole_has_a_short_proof(monkeypatch, tmp_path, as_pairs):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    counting, path = import_module("counting"), tmp_path / "proof.pbp"
    problem = parse_problem(counting.opb(counting.pigeonhole(15, as_pairs)))
    assert certified(problem, path, search="cutting_planes").status == "UNSAT"
    assert path.stat().st_size < 300_000


def test_a_proof_of_one_problem_does_not_pass_for_a_looser_one(tmp_path):
    path, text = tmp_path / "proof.pbp", "min: 3 a 4 b 5 c ;\n2 a 2 b 2 c >= {} ;"
    assert certified(parse_problem(text.format(3)), path).objective == 7
    with pytest.raises(optbase.checker.ProofError):
        check_proof(statements_of(parse_problem(text.format(2))), path)
