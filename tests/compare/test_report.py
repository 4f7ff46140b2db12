import os
from dataclasses import asdict

import pytest

from optbase.compare import Results, Run, Status, write_report
from optbase.compare.report import plots
from optbase.compare.report.summary import Summary
from optbase.compare.report.table import Table
from optbase.compare.report.terminal import terminal_lines
from optbase.compare.settings import Settings
from optbase.compare.store import open_store

MARKUP = "<img src=x onerror=alert(1)> & $x_1^{$"


def stored(folder, runs):
    """Results of these runs, under a limit of 10 s."""
    keys = [f"{number:064}"[::-1] for number in range(len(runs))]
    with open_store(folder, on_wait=pytest.fail) as store:
        plan = [(run.instance, key, None) for key, run in zip(keys, runs, strict=True)]
        store.plan(asdict(Settings(10)), {run.config: "solver" for run in runs}, plan)
        for key, run in zip(keys, runs, strict=True):
            store.add(key, run, b"c a log\n")
    return Results(folder)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    searched = {"stats": {"base_seconds": 0.25}}
    runs = [
        Run("a.opb", "old", Status.OPTIMUM, -7, 1.0, clauses=100),
        Run("a.opb", "new", Status.OPTIMUM, -7, 2.0, clauses=10, **searched),
        Run("b.opb", "old", Status.UNSAT, None, 9.0, clauses=10000),
        Run("b.opb", "new", Status.UNSAT, None, 0.5, clauses=90, **searched),
        Run("c.opb", "old", Status.TIMEOUT, 12, 10.0, clauses=5),
        Run("c.opb", "new", Status.OPTIMUM, 11, 3.5, clauses=5, **searched),
        Run("d.opb", "old", Status.REFUSED, None, 0.1),
        Run("d.opb", "new", Status.SAT, None, 4.0, clauses=7, **searched),
    ]
    for run in runs:
        run.literals = run.clauses and 3 * run.clauses
    folder = tmp_path_factory.mktemp("results")
    write_report(stored(folder, runs), folder)
    return folder


def test_summary_keeps_refusals_out_of_par2_and_means_to_what_all_solve(folder):
    table = Summary(Results(folder)).table()
    assert table.header == [
        *("config", "solved of 4", "of 3 read by all", "timeout", "refused"),
        *("PAR-2 s", "mean s", "mean clauses"),
    ]
    assert table.rows == [
        ("old", "2", "2", "1", "1", "10.0", "3.000", "1,000"),  # (1 + 9 + 20) / 3; sqrt(1 * 9)
        ("new", "4", "3", "0", "0", "2.000", "1.000", "30"),  # (2 + 0.5 + 3.5) / 3; sqrt(2 * 0.5)
        ("virtual best", "4", "3", "", "", "1.667", "0.707", "-"),
    ]


def test_many_instances_take_a_line_each(folder):
    assert list(terminal_lines(Results(folder)))[:7] == [
        "                 |   clauses   | search s |    total s",
        "instance  answer |    old  new |      new |     old    new",
        "-----------------+-------------+----------+---------------",
        "a.opb         -7 |    100   10 |    0.250 |   1.000  2.000",
        "b.opb      UNSAT | 10,000   90 |    0.250 |   9.000  0.500",
        "c.opb         11 |      5    5 |    0.250 | timeout  3.500",
        "d.opb        SAT |      -    7 |    0.250 | refused  4.000",
    ]


def test_narrow_terminal_gets_the_times_in_a_second_table(folder):
    lines = list(terminal_lines(Results(folder), width=40))
    assert (lines[3], lines[11]) == (
        "a.opb    |    100   10 |    0.250",
        "a.opb         -7 |   1.000  2.000",
    )


def test_terminal_too_narrow_for_that_gets_a_line_for_each_run(folder):
    lines = list(terminal_lines(Results(folder), width=30))
    assert lines[10:14] == [
        "c.opb",
        "  config  answer            clauses  search s  total s",
        "  old     TIMEOUT, best 12        5         -     10.0",
        "  new     OPTIMUM 11              5     0.250    3.500",
    ]


def test_plots_are_saved_as_svg_and_pdf(folder):
    pytest.importorskip("matplotlib")
    for name in ("cactus", "scatter-1"):
        assert b"<svg" in (folder / f"{name}.svg").read_bytes()
        assert (folder / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_cactus_leaves_out_what_any_solver_refused(folder, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    drawn = {}
    monkeypatch.setattr(plots, "cactus", lambda axes, series, *labels: drawn.update(series))
    plots.draw_comparison(Results(folder), tmp_path)
    assert drawn == {"old": [1, 9], "new": [2, 0.5, 3.5], "virtual best": [1, 0.5, 3.5]}


def test_latex_and_markdown_keep_names_as_text():
    table = Table(["name", "n"], [[r"[a]_b & 5% \input{x} | <i>", "1"]])
    assert r"{[}a{]}\_b \& 5\% \textbackslash{}input\{x\} \textbar{}" in table.latex()
    assert r"| \[a\]_b & 5% \\input{x} \| \<i> |" in table.markdown()


def test_csv_has_no_formulas_but_keeps_negative_numbers(bench, no_matplotlib):
    bench.instance("=1+1.opb", "min: -2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    bench.compare(f"--config=@mock={bench.solver()}")
    (row,) = bench.rows()
    assert (row["instance"], row["config"], row["objective"]) == ("'=1+1.opb", "'@mock", "-2")


def test_odd_bytes_in_a_file_name_are_shown_as_escapes(bench, no_matplotlib):
    bench.instance(os.fsdecode(b"caf\xe9\x1b[2J\n.opb"))
    result = bench.compare(f"--config=mock={bench.solver()}")
    assert r"caf\xe9\x1b[2J\n.opb" in result.stdout
    assert bench.rows()[0]["status"] == "OPTIMUM"


def test_without_matplotlib_the_page_says_how_to_get_plots(bench, no_matplotlib):
    bench.instance()
    result = bench.compare(f"--config=mock={bench.solver()}")
    assert result.exit_code == 0
    assert "pip install matplotlib" in result.stdout
    assert "pip install matplotlib" in (bench.out / "report.html").read_text()


@pytest.fixture
def page(browser):
    page = browser.new_page()
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("dialog", complaints.append)
    yield page
    page.close()
    assert complaints == []


def shown_instances(page):
    return "".join(
        name[0] for name in page.locator("#instances tbody th:visible").all_inner_texts()
    )


def test_page_shows_its_plots_with_no_other_file(folder, page, tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "alone.html").write_bytes((folder / "report.html").read_bytes())
    page.goto((tmp_path / "alone.html").as_uri())
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True, True]


def test_page_sorts_by_value_filters_and_links_to_logs(folder, page):
    page.goto((folder / "report.html").as_uri())
    clauses = page.get_by_role("button", name="clauses").first
    clauses.click()
    assert shown_instances(page) == "cabd"
    clauses.click()
    assert shown_instances(page) == "bacd"
    page.get_by_label("Filter").fill("timeout")
    assert shown_instances(page) == "c"
    link = page.get_by_role("link", name="TIMEOUT, best 12").get_attribute("href")
    assert (folder / link).read_text() == "c a log\n"


def test_page_shows_names_and_solver_output_as_text(page, tmp_path):
    detail = f'"></td>{MARKUP}'
    runs = [Run(MARKUP, MARKUP, Status.WRONG, detail=detail), Run(MARKUP, "_b", Status.TIMEOUT)]
    write_report(stored(tmp_path, runs), tmp_path)
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("#conflicts li").inner_text() == f"{MARKUP}: {MARKUP}: {detail}"
    assert page.locator("#instances .fault").get_attribute("title") == detail
    assert page.locator("img[src=x]").count() == 0
