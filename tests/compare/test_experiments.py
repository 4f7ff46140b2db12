import random
import sqlite3
from contextlib import closing
from itertools import product

import pytest

from optbase.compare import Results
from optbase.compare.experiments import scaling, solving
from optbase.compare.experiments.scaling import scaled
from optbase.compare.experiments.search_time import cluster_of
from optbase.opb import multisets, parse_problem

KNAPSACK = "min: +5 x1 +6 x2 +12 x3 +11 x4 ;\n+16 x1 +30 x2 +54 x3 +61 x4 >= 90 ;\n"


def least_values(problem, names):
    """For each assignment of `names` that extends to a model, the least objective value."""
    least = {}
    for model in product([False, True], repeat=len(problem.variables)):
        if problem.violation(model) is None:
            values = dict(zip(problem.variables, model, strict=True))
            key, value = tuple(values[name] for name in names), problem.objective_value(model)
            least[key] = min(value, least.get(key, value))
    return least


@pytest.mark.parametrize("seed", range(20))
def test_scaling_keeps_the_models_and_multiplies_their_values(seed):
    generator, names = random.Random(seed), ["x1", "x2", "x3", "x4"]

    def terms():
        return " ".join(f"{generator.choice([-7, -2, 3, 4, 9]):+} {name}" for name in names)

    text = f"min: {terms()} ;\n{terms()} {generator.choice(['>=', '<=', '='])} 7 ;\n"
    problem = parse_problem(text)
    expected = {key: 961 * value for key, value in least_values(problem, names).items()}
    assert least_values(parse_problem(scaled(problem, 961)), names) == expected


def test_slack_keeps_normalisation_from_undoing_the_scaling():
    assert multisets(parse_problem(scaled(parse_problem(KNAPSACK), 31))) == [
        (1, 155, 186, 341, 372),
        (1, 496, 930, 1674, 1891),
    ]


def test_clusters_are_the_papers():
    assert [cluster_of(largest) for largest in (2, 3, 4, 60, 2**31 - 1)] == [2, 2, 3, 7, 32]


def run_experiment(bench, name, *options):
    """Our table's rows by their first cell, and what went to standard error."""
    result = bench.invoke("experiment", name, bench.folder, "--out", bench.out, *options)
    assert result.exit_code == 0, result.output
    markdown = (bench.out / f"experiment-{name}.md").read_text()
    assert markdown in result.stdout
    assert (bench.out / f"experiment-{name}.pdf").read_bytes().startswith(b"%PDF")
    lines = markdown.split("\n\n")[1].splitlines()
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines if "|" in line]
    return {row[0]: row[1:] for row in rows[2:]}, result.stderr


@pytest.fixture
def knapsack(bench, binaries):
    pytest.importorskip("matplotlib")
    bench.instance(text=KNAPSACK)


def test_first_experiment_reuses_the_runs_of_the_third(bench, knapsack):
    third, _ = run_experiment(bench, "cactus")
    assert list(third) == ["M17", "binary", "sum_digits", "sum_carry", "num_comp"]
    assert {row[0] for row in third.values()} == {"1"}
    against = [row[1] for row in solving.ratios(Results(bench.out)).rows if row[0] == "num_comp"]
    assert against == ["M17", "binary"]
    first, progress = run_experiment(bench, "binary")
    assert first == {name: third[name] for name in ("binary", "num_comp")}
    assert progress == "2 of 2 runs already stored\n"


def test_second_experiment_times_six_searches_in_each_cluster(bench, knapsack):
    bench.instance("malformed.opb", "+1 >= ;\n")
    rows, progress = run_experiment(bench, "search-time")
    assert list(rows)[:2] == ["4: up to 15", "7: up to 117"]
    assert rows["unfinished"] == ["", *"000000"]
    assert "skipped" in progress


def test_fourth_experiment_shows_growth_at_limit_17_only(bench, knapsack):
    terms = " ".join(f"+{c} x{c}" for c in range(2, 14))
    bench.instance(text=f"{terms} >= 40 ;\n")
    rows, _ = run_experiment(bench, "scaling")
    at_17, at_31 = ([int(rows[i][at].replace(",", "")) for i in "012345"] for at in (0, 1))
    assert min(at_17[1:]) > at_17[0]
    assert len(set(at_31[1:])) == 1
    ratios = {(row[0], row[1]): float(row[2]) for row in scaling.ratios(Results(bench.out)).rows}
    assert ratios["limit 17", "1"] == pytest.approx(at_17[1] / at_17[0], abs=0.01)
    with closing(sqlite3.connect(bench.out / "results.sqlite")) as database, database:
        database.execute("DELETE FROM runs WHERE rowid = 1")
    assert scaling.table(Results(bench.out)).notes[0].startswith("0 instances, 60 s a run")


def test_differing_keeps_the_instances_whose_optimal_base_is_not_binary(bench, knapsack):
    bench.instance(text="min: +3 x1 +9 x2 +27 x3 +81 x4 +1 x5 ;\n+1 x1 +1 x2 +1 x3 >= 2 ;\n")
    bench.instance("clause.opb", "+1 x1 +1 x2 >= 1 ;\n")
    bench.instance("malformed.opb", "+1 >= ;\n")
    _, progress = run_experiment(bench, "binary", "--differing", "--sample=1", "--cpu-time")
    assert "the bases differ on 1 of 3 instances; on 1 a run failed" in progress
    assert {run.instance for run in Results(bench.out)} == {"cover.opb"}
