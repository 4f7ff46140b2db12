"""The searches that relax a problem derive what they conclude."""

import itertools
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import optbase
from optbase.checker import check_proof
from optbase.lp.program import LinearProgram
from optbase.opb.problem import statements_of
from optbase.portfolio.shared import Shared
from optbase.proof.linear import estimate
from optbase.proof.linear.cuts import Cuts
from optbase.proof.linear.diagram import DiagramProof
from optbase.proof.linear.lookahead import LookaheadProof
from optbase.proof.linear.parity import OddSums
from optbase.proof.linear.sides import Sides
from optbase.proof.linear.trail import Trail
from optbase.proof.linear.tree import TreeProof
from optbase.searches import SEARCHES, linear_relaxation
from optbase.searches.branch_and_cut.tree import Tree
from optbase.searches.single_row import optimum
from proof.certify import FORMATS, certified
from relaxation import test_larger_problems as larger
from relaxation.problems import (
    as_opb,
    enumerate_solutions,
    problem_with_numbers,
    random_problem,
    stretched,
    tight_problem,
)
from relaxation.test_lookahead import soft_clauses


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.pbp"


@pytest.fixture
def watch(monkeypatch):
    """Counts the calls of some functions, to show that the problems reach them."""
    calls = Counter()

    def count(owner, name):
        function, calls[name] = getattr(owner, name), 0

        def counted(*arguments):
            calls[name] += 1
            return function(*arguments)

        monkeypatch.setattr(owner, name, counted)

    def watch(owner, *names):
        for name in names:
            count(owner, name)
        return calls

    return watch


def least(problem):
    return min(enumerate_solutions(*problem).values(), default=None)


def prove(problem, path, search, seed):
    """The optimum, or None. One run in four is in the old format, and one in three presolves."""
    version, presolves = FORMATS[seed % 4 == 1], seed % 3 == 0
    return certified(as_opb(*problem), path, version, search=search, presolve=presolves).objective


def stopped_bound(problem, path, search, seed, **options):
    """The result of searches that may give up, whose bound the proof must have."""
    parsed = as_opb(*problem)
    options |= {"proof": path, "proof_format": FORMATS[seed % 2], "presolve": False}
    result = optbase.solve(parsed, search=search, **options)
    conclusion = check_proof(statements_of(parsed), path)
    assert conclusion.unsatisfiable == (result.status == "UNSAT")
    assert result.status == "UNSAT" or (conclusion.lower or 0) == result.bound
    return result


def equalities(rng, variables=12):
    rows = []
    for _ in range(rng.randint(3, 7)):
        literals = rng.sample(range(1, variables + 1), rng.randint(3, 7))
        target = rng.randint(1, 3)
        rows.append((literals, [rng.choice((1, 1, 1, 2)) for _ in literals], target, target))
    return variables, rows, (list(range(1, variables + 1)), larger.numbers(rng, variables, 1, 30))


def one_row(rng):
    """An inequality, a range or joined equalities, with costs or without; or two inequalities."""
    literals = [rng.choice((v, -v)) for v in range(1, 13)]
    largest, kind = rng.choice((9, 100, 10**4, 2**70)), rng.randrange(4)
    rows = []
    for sign in (1, -1)[: 1 + (kind > 1)]:
        weights = larger.numbers(rng, 12, 1, largest)
        target = sum(weights) * rng.randint(3, 7) // 10
        upper = (None, target + rng.choice((0, largest // 8)), target, None)[kind]
        rows.append(([sign * each for each in literals], weights, target, upper))
    correlated = [weight + largest // 8 for weight in rows[0][1]]
    costs = rng.choice((correlated, larger.numbers(rng, 12, 0, 5), [])) * (kind < 3)
    signs = rng.choice(((1,), (1, 1, -1)))
    return 12, rows, ([rng.choice(signs) * each for each in literals[: len(costs)]], costs)


def check_small_problems(seeds, folder):
    for seed in seeds:
        rng = random.Random(seed)
        problem = (
            tight_problem(rng, 11, rng.choice((5, 100, 10**8))),
            random_problem(rng, 10, rng.randint(1, 6), (3, 30, 2**70)),
            problem_with_numbers(rng),
            equalities(rng),
            tight_problem(rng, 10, 30),
        )[seed % 5]
        assert prove(problem, Path(folder) / "proof.pbp", "branch_and_cut", seed) == least(problem)


def test_branch_and_cut_proves_the_optimum_of_enumeration(tmp_path, watch):
    watch(Cuts, "rounding", "gomory")
    watch(Trail, "add", "bound")
    calls = watch(TreeProof, "close", "keep")
    check_small_problems(range(100), tmp_path)
    assert min(calls.values()) >= 20


def test_uncompiled_code_derives_as_much(uncompiled, tmp_path):
    script = (
        f"import proof.test_relaxations as t; t.check_small_problems(range(10), {str(tmp_path)!r})"
    )
    subprocess.run([sys.executable, "-c", script], check=True, env=uncompiled)


def test_trees_that_are_pruned_and_restarted_prove_the_optimum_of_highs(path, watch):
    watch(Cuts, "clique")
    watch(Tree, "prune")
    calls = watch(TreeProof, "abandon")
    families = larger.knapsack, larger.knapsacks, larger.independent_set, larger.assignment
    for seed in range(20):
        problem = families[seed // 5](random.Random(seed))
        assert prove(problem, path, "branch_and_cut", seed) == larger.highs_optimum(*problem)
    assert min(calls.values()) >= 2


def test_wide_rows_are_narrowed_and_ties_refined(path, watch):
    watch(Sides, "_narrowed")
    calls = watch(LinearProgram, "refine", "propagate_exactly")
    for seed in range(60):
        rng, low_bits = random.Random(seed), ("near ties", "random", "ties")[seed % 3]
        problem = stretched(rng, tight_problem(rng, 9, 9), rng.choice((45, 60, 130)), low_bits)
        assert prove(problem, path, "branch_and_cut", seed) == least(problem)
    assert min(calls.values()) >= 10


def test_lemmas_of_another_search_and_odd_sums_become_cuts(path, watch, monkeypatch):
    monkeypatch.setattr(SEARCHES["branch_and_cut"], "head_start", 0)
    watch(Cuts, "lemma")
    calls = watch(OddSums, "step")
    for seed in range(30):
        rng = random.Random(seed)
        problem = equalities(rng) if seed % 5 else larger.independent_set(rng)
        search = "branch_and_cut" if seed % 5 else "cutting_planes,branch_and_cut"
        expected = least(problem) if seed % 5 else larger.highs_optimum(*problem)
        assert prove(problem, path, search, seed) == expected
    assert min(calls.values()) >= 1


def test_a_stopped_run_has_the_bound_of_its_root(path):
    for seed in range(4):
        problem = larger.covering(random.Random(seed))
        result = stopped_bound(problem, path, "branch_and_cut", seed, gap=0.2)
        assert 0 < result.bound <= larger.highs_optimum(*problem)


def test_parity_proves_its_bounds(path):
    bounds = 0
    for seed in range(40):
        variables, rows, objective = equalities(random.Random(seed), 9)
        problem = variables, rows[:4], objective
        result = stopped_bound(problem, path, "parity", seed)
        bounds += result.statistics.get("parity", {}).get("bounds", 0)
        assert least(problem) is None or result.bound <= least(problem)
    assert bounds >= 10


@pytest.mark.parametrize("version", FORMATS)
def test_parity_refutes_a_perfect_matching_of_eleven_vertices(path, version):
    edges = list(enumerate(itertools.combinations(range(11), 2), 1))
    rows = [([edge for edge, ends in edges if v in ends], [1] * 10, 1, 1) for v in range(11)]
    assert certified(as_opb(55, rows, ([], [])), path, version, search="parity").status == "UNSAT"


def test_the_multipliers_of_highs_give_bounds_and_fixed_literals(path, watch, monkeypatch):
    monkeypatch.setattr(Shared, "relaxation_is_slow", True)
    calls = watch(estimate, "bound", "limit")
    for seed in range(60):
        problem = tight_problem(random.Random(seed), 9, 50)
        solutions = enumerate_solutions(*problem)
        best = min(solutions, key=solutions.get, default=())
        hint = {f"x{variable}": value for variable, value in enumerate(best, 1)}
        result = stopped_bound(problem, path, "linear_relaxation", seed, hint=hint)
        assert result.objective == solutions.get(best)
    assert min(calls.values()) >= 10


@pytest.mark.parametrize("version", FORMATS)
@pytest.mark.parametrize("search", ["branch_and_cut", "linear_relaxation"])
def test_a_ray_refutes_six_pigeons_in_five_holes(path, monkeypatch, search, version):
    monkeypatch.setattr(Shared, "relaxation_is_slow", True)
    pigeons = [list(range(first, first + 5)) for first in range(1, 31, 5)]
    rows = [(holes, [1] * 5, 1, None) for holes in pigeons]
    rows += [(list(hole), [1] * 6, None, 1) for hole in zip(*pigeons, strict=True)]
    assert certified(as_opb(30, rows, ([], [])), path, version, search=search).status == "UNSAT"


def test_cutting_planes_bounds_the_underestimate_of_highs(path, watch, monkeypatch):
    monkeypatch.setattr(Shared, "relaxation_is_slow", True)
    monkeypatch.setattr(SEARCHES["linear_relaxation"], "head_start", 0)
    monkeypatch.setattr(linear_relaxation, "WORK_TO_LOAD_HIGHS", 0)
    calls = watch(estimate, "limit")
    for seed in range(4):
        variables, rows, objective = larger.covering(random.Random(seed))
        problem = variables, rows[:30], objective
        found = prove(problem, path, "linear_relaxation,cutting_planes", seed)
        assert found == larger.highs_optimum(*problem)
    assert calls["limit"]


def test_a_diagram_proves_what_the_tables_found(path, watch):
    calls = watch(DiagramProof, "write", "_define")
    for seed in range(80):
        problem = one_row(random.Random(seed))
        assert prove(problem, path, "single_row", seed) == least(problem)
    assert min(calls.values()) >= 40


def test_the_diagram_of_a_long_knapsack_passes_over_its_dear_items(path):
    for seed in (0, 2, 3):
        problem = larger.knapsack(random.Random(seed))
        assert prove(problem, path, "single_row", seed) == larger.highs_optimum(*problem)


def test_a_table_whose_proof_is_too_long_still_gives_its_solution(path, monkeypatch):
    monkeypatch.setattr(optimum, "MOST_PROVED_TERMS", 1000)
    problem = larger.knapsack(random.Random(0))
    result = stopped_bound(problem, path, "single_row", 0)
    assert (result.status, result.objective) == ("FEASIBLE", larger.highs_optimum(*problem))


def test_lookahead_proves_the_optimum_of_enumeration(path, watch):
    calls = watch(LookaheadProof, "force", "close")
    for seed in range(150):
        problem, costs = soft_clauses(seed)
        options = {"proof": path, "proof_format": FORMATS[seed % 4 == 1], "presolve": seed % 3 == 0}
        result = optbase.solve(problem, search="lookahead", **options)
        conclusion = check_proof(statements_of(problem), path)
        if result.status in ("OPTIMUM", "UNSAT"):
            assert conclusion.lower == conclusion.upper == min(costs, default=None)
            assert conclusion.satisfiable == bool(costs)
    assert min(calls.values()) >= 50


@pytest.mark.parametrize("version", FORMATS)
def test_an_equality_that_narrowing_leaves_no_sum_is_refuted(path, watch, version):
    """Its low bits can add up to 1 at most, and the bound has 2 there."""
    weights = [weight << 70 for weight in (3, 5, 7, 11, 13, 17)]
    weights[0] += 1
    target = (28 << 70) + 2
    problem = as_opb(6, [(list(range(1, 7)), weights, target, target)], ([], []))
    calls = watch(Sides, "_narrowed")
    result = certified(problem, path, version, search="branch_and_cut", presolve=False)
    assert result.status == "UNSAT" and calls["_narrowed"]
