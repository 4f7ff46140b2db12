"""`optbase compare --bases`: its shuffles, its statistics and its conclusion."""

import math
from itertools import product

import pytest

from optbase.compare import Run, Status, write_report
from optbase.compare.bases import base_configs
from optbase.compare.ratios import mean_ratio, student_quantile
from optbase.compare.report import plots
from optbase.compare.report.contrasts import Contrast
from optbase.compare.shuffling import shuffled
from optbase.opb import parse_problem, plain_problem

TERNARY = "min: +3 x1 +9 x2 +27 x3 +27 x4 +1 x5 +28 x6 ;\n+1 x1 +1 x2 +1 x3 +1 x4 >= 2 ;\n"


@pytest.mark.parametrize(
    ("freedom", "tabulated"), [(1, 12.706), (2, 4.303), (5, 2.571), (30, 2.042), (1000, 1.962)]
)
def test_quantiles_are_those_of_the_tables(freedom, tabulated):
    assert student_quantile(freedom) == pytest.approx(tabulated, abs=0.001)


@pytest.mark.parametrize(
    ("ratios", "shown", "differs"),
    [
        ([0.5, None], "0.50", False),
        ([0.5, 0.25], "0.35 (0.0043 to 28.91)", False),
        ([1, math.e, math.e**2], "2.72 (0.22 to 32.60)", False),
        ([0.5, 0.5], "0.50 (0.50 to 0.50)", True),
        ([0.998, 0.998], "1.00 (0.99 to 1.00)", False),
    ],
)
def test_a_difference_needs_an_interval_that_visibly_leaves_out_1(ratios, shown, differs):
    ratio = mean_ratio(ratios)
    assert (str(ratio), ratio.shows_difference) == (shown, differs)


def test_a_shuffle_is_the_same_problem_in_another_order():
    plain = plain_problem(parse_problem(f"{TERNARY}+2 x5 -3 x6 +1 x1 = 0 ;\n")).text
    original = parse_problem(plain)

    def judged(problem, values):
        model = problem.model(values)
        return problem.violation(model) is None, problem.objective_value(model)

    text, old_names = shuffled(plain, 1)
    assert shuffled(plain, 1)[0] == text not in (plain, shuffled(plain, 2)[0])
    for bits in product([False, True], repeat=6):
        values = dict(zip(old_names, bits, strict=True))
        before = {old_names[name]: value for name, value in values.items()}
        assert judged(parse_problem(text), values) == judged(original, before)


def runs_on(instance, seconds, checksum=1, clauses=50):
    """Two shuffles. hashB&B takes `seconds` on each, None for unsolved, and the others take 4."""
    for shuffle, config in product((1, 2), base_configs(None)):
        ours = config.endswith("hashbb")
        time = seconds[shuffle - 1] if ours else 4
        stats = {"base_seconds": 0.01 if ours else 0.1}
        run = Run(instance, config, Status.SAT if time else Status.TIMEOUT, None, time or 11)
        if shuffle == 1:
            stats |= {"export_bases_checksum": checksum * ours, "export_bases_cost": 9 - 3 * ours}
            run.clauses, run.literals = clauses if ours else 100, 300
        run.shuffle, run.stats = shuffle, stats
        yield run


@pytest.fixture
def results(tmp_path, stored):
    runs = [
        *runs_on("faster", (1, 4)),
        *runs_on("unsolved once", (None, 1.6)),
        *runs_on("same bases", (1, 1), checksum=0),
        *runs_on("no export", (1, 1), clauses=None),
        *list(runs_on("unfinished", (1, 1)))[:-1],
    ]
    return stored(tmp_path, runs, shuffles=2)


def test_conclusion_is_on_the_instances_whose_bases_differ(results):
    assert Contrast(results, "paper", "stock").sentences() == [
        "Against stock's search, hashB&B chooses other bases on 2 of 4 instances "
        "(on 1 an export gave no CNF, so that is not known). There:",
        "it needs 0.10 times the search time (95% interval 0.10 to 0.10): that is less;",
        "it needs 0.50 times the exported clauses (95% interval 0.50 to 0.50): that is less;",
        # The instances have 0.5 and, with the limit of 10 s for the unsolved run, 1.
        "it needs 0.71 times the solving time (95% interval 0.0086 to 57.81): "
        "the data shows no difference;",
        "it solves 3 of 4 runs, and stock's search solves 4.",
        "Where it is not known, it solves 2 of 2 runs, and stock's search solves 2.",
    ]


def test_a_search_that_passes_the_limit_is_not_called_no_difference(tmp_path, stored):
    runs = list(runs_on("large coefficients", (1, 1)))
    for run in runs:
        if run.config.endswith("stock"):
            run.status, run.clauses = Status.TIMEOUT, None
    finding, detail = Contrast(stored(tmp_path, runs, shuffles=2), "paper", "stock").sentences()
    assert "no difference" not in finding
    assert detail.endswith("it solves 2 of 2 runs, and stock's search solves 0.")


def test_gain_in_time_is_plotted_against_gain_in_cost(results, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    drawn, gains = {}, plots.gains
    monkeypatch.setattr(plots, "gains", lambda *both: (drawn.update(both[1]), gains(*both)))
    write_report(results, tmp_path)
    assert drawn["over binary"] == [pytest.approx(point) for point in ((1.5, 2), (1.5, 1))]
    assert (tmp_path / "gain-ours.svg").exists()


def test_six_configurations_export_once_and_the_report_repeats_the_conclusion(
    bench, binaries, no_matplotlib
):
    bench.instance(text=TERNARY)
    first = bench.compare("--bases", "--shuffles=1", "--cost=sum_carry")
    result = bench.compare("--bases", "--shuffles=2", "--cost=sum_carry")
    assert (first.exit_code, result.exit_code) == (0, 0)
    assert "6 of 12 runs already stored" in result.stderr
    assert [(row["shuffle"], row["objective"], bool(row["clauses"])) for row in bench.rows()] == [
        *[("1", "12", True)] * 6,
        *[("2", "12", False)] * 6,
    ]
    assert result.stdout.startswith("In the paper's set-up (--classic -cs):")
    assert result.stdout.count("Against binary, hashB&B chooses other bases on 1 of 1") == 2
    assert "95% interval " not in result.stdout
    assert bench.invoke("report", bench.out).stdout == result.stdout
    assert "chooses other bases on 1 of 1" in (bench.out / "report.html").read_text()


@pytest.mark.parametrize(
    ("option", "message"), [("--shuffles=0", "at least 1"), ("--cost=absent.py:X", "absent.py")]
)
def test_bad_option_is_explained(bench, binaries, option, message):
    bench.instance()
    result = bench.compare("--bases", option)
    assert result.exit_code == 1
    assert message in result.stderr
