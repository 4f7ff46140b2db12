"""A base that is named is used, and every run says what its bases and its searches did."""

import json
import random
import re
from pathlib import Path

import pytest

import optbase
from optbase.base.stock import StockBases
from optbase.tuning import NAMED_BASE_LEAD
from solver.problems import hard_problem
from solver.runs import INPUTS

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
KNAPSACK, DEPTH = EXAMPLES / "knapsack.opb", f"--cost={EXAMPLES / 'depth_price.py'}:Depth"
SAT = {"core_guided", "solution_improving"}
PAPER = "+16 a +30 b +54 c +60 d >= 87 ;\n"
SIX = "+16 x1 +30 x2 +54 x3 +60 x4 +7 x5 +41 x6 >= 87 ;\n"
WEIGHTED_OBJECTIVE = "min: +5 a +9 b +12 c +20 d +7 e ;\n+1 a +1 b +1 c +1 d +1 e >= 3 ;\n"


def ran(output):
    return {name.removesuffix("_work") for name in output.stats if name.endswith("_work")}


def shown_bases(output):
    found = re.findall(r"Sorter-cost: *(\d+),? +Base:(.*)", output.stdout)
    return [(int(cost), tuple(map(int, radices.split()))) for cost, radices in found]


def terms(weights):
    return " ".join(f"+{weight} x{i}" for i, weight in enumerate(weights, 1))


def knapsack(items, bits, seed=0):
    rng = random.Random(seed)
    values, weights = [[rng.getrandbits(bits) + 1 for _ in range(items)] for _ in range(2)]
    return f"max: {terms(values)} ;\n{terms(weights)} <= {sum(weights) // 2} ;\n"


@pytest.mark.parametrize(
    "flag",
    ["--base=hashbb", "--base=binary", "--cost=num_comp", "--max-radix=40", "--primes-only", DEPTH],
)
def test_a_small_problem_is_solved_over_the_base_that_is_named(solve, flag):
    output = solve(KNAPSACK, flag, "--stats")
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", -21018)
    assert ran(output) <= SAT
    assert output.after("c solved by ") == ["solution_improving"]
    assert output.after("c objective of 18 terms as sorters")
    assert output.stats["bases_encoded"] == len(shown_bases(output)) >= 2
    assert output.stats["bases_cost"] == sum(cost for cost, _ in shown_bases(output))
    assert output.stats["conflicts"] > 1000
    assert not output.after("c the base")


def test_without_such_a_flag_nothing_waits_for_sat(solve):
    output = solve(KNAPSACK, "--stats", "--budget=1000")
    assert not ran(output) & SAT
    cause = "cutting_planes settled the problem before it was encoded"
    assert output.after("c bases: ") == [f"none needed: {cause}"]
    assert output.stdout.splitlines()[-3] == "c solved by cutting_planes"
    assert output.stats["conflicts"] == output.stats["cutting_planes_conflicts"] > 0


def test_the_costs_are_those_of_the_papers_example(solve):
    """Its figures for {16, 30, 54, 60}: 9 digits at best, and 13 in binary."""
    text = "min: +16 a +30 b +54 c +60 d +1 e ;\n+1 a +1 b +1 c +1 d +1 e >= 1 ;\n"
    output = solve("--classic", "-cs", "--cost=sum_digits", "-goal=100", "-first", text=text)
    assert shown_bases(output)[-1][1] == (3, 5, 2, 2)
    (line,) = output.after("c bases: ")
    assert line.startswith("1 searched, 1 proved optimal; 1 sum as sorters, of cost 10 by sum_d")
    assert line.endswith("binary 14)")  # the coefficient 1 adds a digit to each


@pytest.mark.parametrize("set_up", [[], ["--classic"]])
def test_stocks_cost_is_what_a_run_with_stocks_search_has(solve, tmp_path, set_up):
    flags = [KNAPSACK, *set_up, "-cs", "--stats", "-goal=-15000", f"-cnf={tmp_path / 'out'}"]
    runs = {base: solve(*flags, f"--base={base}") for base in ("hashbb", "stock", "binary")}
    costs = {base: output.stats["bases_cost"] for base, output in runs.items()}
    assert costs["hashbb"] < costs["stock"] != costs["binary"]
    assert len({output.stats["bases_checksum"] for output in runs.values()}) == 3
    for output in runs.values():
        beside = f"(stock's {costs['stock']:.0f}, binary {costs['binary']:.0f})"
        assert output.after("c bases: ")[0].endswith(beside)


def test_stocks_bases_are_worked_out_with_its_ties(solve):
    rng = random.Random(1)
    lists = [
        [rng.choice([1, 1, 6, 35]) * rng.randint(1, 1 << bits) for _ in range(rng.randint(3, 12))]
        for bits in [2, 3, 4, 6, 9] * 20
    ]
    lists = [[1, 1, *each, 2] for each in lists]
    rows = [" ".join(f"+{c} v{i}_{j}" for j, c in enumerate(each)) for i, each in enumerate(lists)]
    for each, row in list(zip(lists, rows, strict=True))[:40]:
        output = solve("--classic", "--base=stock", "--bases-only", text=f"min: {row} ;\n")
        theirs = output.after("c base")[0].replace(",", " ").split()
        assert StockBases(10**8).find(each) == tuple(map(int, theirs))
    assert StockBases(1000).find([rng.getrandbits(40) for _ in range(50)]) is None


@pytest.mark.parametrize(
    ("text", "flags", "cause", "cure"),
    [
        ("+1 a +1 b +1 c >= 2 ;\n+3 a +3 d >= 3 ;", "", "only clauses and cardinality", "no base"),
        (PAPER + "+1 a +1 e >= 1 ;", "--classic", "BDDs were smaller", "-cs"),
        (SIX, "", "were smaller than sorters", "-cs"),
        (SIX, "-ca", "adders were asked for", "-cs"),
        (f"{terms([1] * 12)} >= 5 ;", "-ca", "only clauses and cardinality", "no base"),
        (f"min: {terms([1] * 9)} ;\n{terms([1] * 8)} >= 4 ;", "-cb", "only clauses and", "no base"),
        (WEIGHTED_OBJECTIVE, "-cs -ga", "adders were asked for", "pass -gs "),
        (WEIGHTED_OBJECTIVE + SIX, "-ga", "than sorters, and adders were asked", "-cs -gs"),
        ("+3 a +5 b >= 9 ;", "", "normalisation settled", "--bases-only"),
        ("min: +3 a +5 b ;\n+1 a +1 c >= 1 ;", "", "objective, which was not enc", "--bases-only"),
        (PAPER, "--search=cutting_planes", "cutting_planes settled", "no --search"),
    ],
)
def test_a_base_that_had_no_part_is_explained(solve, text, flags, cause, cure):
    output = solve("--base=hashbb", *flags.split(), text=text)
    (line,) = output.after("c the base had no part: ")
    assert cause in line.partition(";")[0]
    assert cure in line.partition(";")[2]
    assert cause in output.after("c bases: ")[0]
    assert not solve(*flags.split(), text=text).after("c the base")


def test_an_export_gets_advice_on_exports(solve, tmp_path):
    flags, advice = ["--base=hashbb", "-cs", f"-cnf={tmp_path / 'out'}"], "c the base had no part"
    assert "-goal=N" in solve(*flags, text=WEIGHTED_OBJECTIVE).after(advice)[0]
    assert not solve(*flags, "-goal=30", text=WEIGHTED_OBJECTIVE).after(advice)
    assert ";" not in solve(*flags, text=f"{terms([1] * 12)} >= 5 ;").after(advice)[0]


def test_classic_counts_the_objective_once_for_all_its_bounds(solve):
    output = solve(KNAPSACK, "--classic", "--base=hashbb", "--stats")
    assert len(shown_bases(output)) > output.stats["bases_encoded"] == 3


def test_minisat_reports_from_a_worker_the_encoding_that_was_put_off(solve):
    flags = "-M --threads=2 --base=binary --search=large_neighbourhood,solution_improving"
    weights = [random.Random(i).getrandbits(16) + 1 for i in range(1300)]
    text = f"{terms(weights)} >= {sum(weights) // 2} ;\n+1 x1 +1 x2 >= 1 ;\n+1 x2 +1 x3 >= 1 ;\n"
    output = solve(*flags.split(), text=text)
    assert output.after("c the encoding is too large to start with")
    assert output.after("c constraint of 1300 terms as sorters")


@pytest.mark.parametrize("flags", ["", "--threads=2", "--proof=/dev/null"])
def test_the_other_searches_join_after_the_head_start(solve, flags):
    text = knapsack(60, 12)
    output = solve("--base=hashbb", "--stats", *flags.split(), text=text)
    assert output.objectives[-1] == solve(text=text).objectives[-1]
    assert output.status == "OPTIMUM FOUND"
    work = sum(output.stats[f"{name}_work"] for name in SAT)
    assert NAMED_BASE_LEAD <= work < (1.4 if not flags else 3) * NAMED_BASE_LEAD
    (solver,) = output.after("c solved by ")
    assert solver in ran(output) - SAT
    assert output.after("c the base did not decide the run: ")[0].startswith(solver)
    assert "put off" not in output.stdout


def test_a_large_encoding_is_put_off(solve):
    output = solve("--base=binary", "--stats", text=knapsack(3000, 20))
    assert output.status == "OPTIMUM FOUND"
    assert output.after("c the encoding is too large to start with")
    assert output.stats["clauses"] == output.stats["bases_encoded"] == 0


def test_only_the_first_bases_are_shown_unless_verbose(solve):
    rows = [f"{terms([16 + i, 30, 54, 61, 7, 41])} >= 87 ;\n" for i in range(14)]
    for flag, count in (("-v0", 0), ("-v1", 10), ("-v2", 14)):
        output = solve("--base=hashbb", "-cs", flag, text="".join(rows))
        assert len(shown_bases(output)) == count


@pytest.mark.parametrize("flags", ["", "--classic", "--classic --sat=cadical", "--threads=2"])
def test_a_stopped_run_gives_its_account_too(solve, flags):
    flags = ["--base=hashbb", "--relax=off", "--cpu-limit=1", *flags.split()]
    output = solve(*flags, text=knapsack(60, 12))
    assert output.status == "SATISFIABLE"
    assert "as sorters" in output.after("c bases: ")[0]
    assert not output.after("c solved by")
    assert (
        min(int(output.after(f"c {n} ")[0].split()[1]) for n in ("conflicts", "propagations")) > 0
    )


def test_a_run_stopped_in_its_second_objective_counts_that_search(solve):
    text = "min: +1 first ;\n" + hard_problem()
    stats = solve("--stats", "--cpu-limit=0.7", "--search=cutting_planes", text=text).stats
    assert stats["conflicts"] == stats["cutting_planes_conflicts"] > 50


def test_a_workers_bases_and_counts_reach_the_account(solve):
    flags = ["--threads=2", "--search=local_search,solution_improving", "--stats"]
    output = solve(KNAPSACK, *flags)
    assert output.after("c solved by ") == ["solution_improving"]
    assert output.stats["bases_encoded"] == len(shown_bases(output)) == 3
    assert output.stats["conflicts"] == output.stats["solution_improving_conflicts"] > 0


@pytest.mark.parametrize(
    ("searches", "source"),
    [
        ("branch_and_cut", knapsack(60, 12)),
        ("lookahead", (INPUTS / "soft-pairs.wbo").read_text()),
        ("local_search,large_neighbourhood", hard_problem()),
    ],
    ids=["branch_and_cut", "lookahead", "large_neighbourhood"],
)
def test_every_search_that_branches_counts_its_conflicts(solve, searches, source):
    flags = [f"--search={searches}", "--stats", "--cpu-limit=1"]
    stats = solve(*flags, text=source).stats
    for name in ("conflicts", "decisions", "propagations"):
        assert stats[name] >= stats[f"{searches.rpartition(',')[2]}_{name}"] > 0


def test_json_and_a_result_have_the_same_account(solve):
    document = json.loads(solve(KNAPSACK, "--json", "--search=solution_improving").stdout)
    result = optbase.solve(KNAPSACK, search="solution_improving")
    assert document["solved_by"] == result.solved_by == "solution_improving"
    assert document["bases"] == json.loads(json.dumps(result.bases))
    assert [each["role"] for each in result.bases["sorters"]] == [*["constraint"] * 2, "objective"]
    assert result.bases["cost"] < result.bases["stock_cost"] < result.bases["binary_cost"]
    assert optbase.solve(KNAPSACK, callback=lambda _: True).solved_by is None


def test_a_cost_of_ones_own_decides_the_base(solve, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import click, optbase\n"
        "class Sevens(optbase.Price):\n"
        "    def least(self, digits, carry, need): return digits\n"
        "    def step(self, digits, nonzero, carry, radix, first, need):\n"
        "        return digits + 1000 * (radix != 7)\n"
    )
    for flags in (["--cost=mine.py:Sevens"], ["--cost=mine:Sevens", "--classic"]):
        output = solve(KNAPSACK, "-cs", "-first", *flags, cwd=tmp_path)
        assert {radix for _, base in shown_bases(output) for radix in base} == {7}
        assert " by Sevens " in output.after("c bases: ")[0]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "cost.py: no such file"),
        ("class Mine: pass", "cost.py has no subclass of optbase.Price called Mine"),
        ("class Mine(", "cannot load cost.py:Mine: SyntaxError"),
        ("import optbase\nclass Mine(optbase.Price): pass", "must define least"),
        ("%s 1 // 0", "cost.py:3: ZeroDivisionError"),
        ("%s 0.1 * digits", "must be a whole number"),
    ],
)
def test_a_faulty_cost_is_named_with_its_cause(solve, tmp_path, source, message):
    head = "import optbase\nclass Mine(optbase.Price):\n def least(self, digits, c, n): return"
    if source:
        (tmp_path / "cost.py").write_text(source.replace("%s", head))
    output = solve(KNAPSACK, "--cost=cost.py:Mine", cwd=tmp_path)
    assert (output.status, output.code) == ("UNKNOWN", 1)
    assert message in output.stderr
    assert "plugin failed" not in output.stderr
