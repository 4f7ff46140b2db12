import os

import pytest

from optbase.compare import Results, Run, Status, write_report
from optbase.compare.report import plots
from optbase.compare.report.page import page as page_of
from optbase.compare.report.summary import Summary
from optbase.compare.report.table import Table
from optbase.compare.report.terminal import terminal_lines

MARKUP = "<img src=x onerror=alert(1)> & $x_1^{$"


@pytest.fixture(scope="module")
def folder(tmp_path_factory, stored):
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
        *("config", "solved of 4", "of 3 read by all", "timeout", "cannot read"),
        *("PAR-2 s", "mean s", "mean exported"),
    ]
    assert table.rows == [
        ("old", "2", "2", "1", "1", "10.0", "3.000", "1,000"),  # (1 + 9 + 20) / 3; sqrt(1 * 9)
        ("new", "4", "3", "0", "0", "2.000", "1.000", "30"),  # (2 + 0.5 + 3.5) / 3; sqrt(2 * 0.5)
        ("virtual best", "4", "3", "", "", "1.667", "0.707", "-"),
    ]
    assert (
        "old cannot read 1 instance. Of the 3 that it reads, it solved 2 and failed on 1."
        in table.notes
    )


def test_cpu_time_ranks_when_it_is_the_limit(tmp_path, stored):
    runs = [
        Run("a.opb", "busy", Status.SAT, None, 2.0, 2.0),
        Run("a.opb", "waiting", Status.SAT, None, 4.0, 1.0, stats={"base_seconds": 2}),
    ]
    results = stored(tmp_path, runs, cpu_time=True)
    assert [row[2:] for row in Summary(results).table().rows] == [
        (seconds, seconds) for seconds in ("2.000", "1.000", "1.000")
    ]
    assert [line.split()[-2:] for line in terminal_lines(results)][1:4] == [
        ["CPU", "s"],
        ["-", "2.000"],
        ["0.500", "1.000"],
    ]


def test_many_instances_take_a_line_each(folder):
    assert list(terminal_lines(Results(folder)))[:7] == [
        "                 |    total s     | search s |   exported",
        "instance  answer |     old    new |      new |    old  new",
        "-----------------+----------------+----------+------------",
        "a.opb         -7 |   1.000  2.000 |    0.250 |    100   10",
        "b.opb      UNSAT |   9.000  0.500 |    0.250 | 10,000   90",
        "c.opb         11 | timeout  3.500 |    0.250 |      5    5",
        "d.opb        SAT | refused  4.000 |    0.250 |      -    7",
    ]


def test_narrow_terminal_gets_a_second_table(folder):
    lines = list(terminal_lines(Results(folder), width=40))
    assert (lines[3], lines[11]) == (
        "a.opb         -7 |   1.000  2.000",
        "a.opb    |    0.250 |    100   10",
    )


def test_terminal_too_narrow_for_that_gets_a_line_for_each_run(folder):
    lines = list(terminal_lines(Results(folder), width=30))
    assert lines[10:14] == [
        "c.opb",
        "  config  answer            search s  total s  exported",
        "  old     TIMEOUT, best 12         -     10.0         5",
        "  new     OPTIMUM 11           0.250    3.500         5",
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
    return "".join(name[0] for name in page.locator("#instances span:visible").all_inner_texts())


def test_page_shows_its_plots_with_no_other_file(folder, page, tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "alone.html").write_bytes((folder / "report.html").read_bytes())
    page.goto((tmp_path / "alone.html").as_uri())
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True, True]


def test_page_sorts_by_value_filters_and_links_to_logs(folder, page):
    page.goto((folder / "report.html").as_uri())
    clauses = page.get_by_role("button", name="exported").first
    clauses.click()
    assert shown_instances(page) == "cabd"
    clauses.click()
    assert shown_instances(page) == "bacd"
    page.get_by_label("Sort by").select_option("new")
    assert shown_instances(page) == "badc"
    page.get_by_label("Filter").fill("timeout ")
    assert shown_instances(page) == "c"
    link = page.get_by_role("link", name="TIMEOUT, best 12").get_attribute("href")
    assert (folder / link).read_text() == "c a log\n"


def test_page_filters_by_difference_and_keeps_its_filters_after_back(folder, page, tmp_path):
    page.goto((folder / "report.html").as_uri())
    page.get_by_label("Show").select_option(label="where the times differ twofold (1)")
    assert shown_instances(page) == "b"
    page.get_by_label("Show").select_option(label="where the answers differ (2)")
    assert shown_instances(page) == "cd"
    page.get_by_label("Filter").fill("refused")
    (tmp_path / "other.html").write_text("<!doctype html>")
    page.goto((tmp_path / "other.html").as_uri())
    page.go_back()
    page.wait_for_selector("#instances tbody[hidden]", state="attached")
    assert shown_instances(page) == "d"


def test_page_fits_a_laptop_and_keeps_the_names_in_view_on_a_phone(page, tmp_path, stored):
    stats = {"base_seconds": 1, "bases_searched": 100, "clauses": 10**7}
    known = {"clauses": 10**7, "proof": "verified", "proof_bytes": 10**9, "check_seconds": 100}
    known |= {"stats": stats, "solved_by": "solution_improving"}
    runs = [Run("long-" * 30, f"config-{n}", Status.OPTIMUM, 10**9, **known) for n in range(6)]
    (tmp_path / "report.html").write_text("".join(page_of(stored(tmp_path, runs), [], "")))
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto((tmp_path / "report.html").as_uri())
    table = page.locator("#instances")
    assert table.evaluate("table => table.offsetWidth <= table.parentNode.clientWidth")
    page.set_viewport_size({"width": 375, "height": 700})
    assert table.evaluate("table => (table.parentNode.scrollLeft = 5000, table.offsetWidth)") > 375
    for name in (table.locator("span"), table.get_by_text("config-5")):
        box = name.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= 375


def test_page_shows_names_and_solver_output_as_text(page, tmp_path, stored):
    detail = f'"></td>{MARKUP}'
    runs = [Run(MARKUP, MARKUP, Status.WRONG, detail=detail), Run(MARKUP, "_b", Status.TIMEOUT)]
    write_report(stored(tmp_path, runs), tmp_path)
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("#conflicts li").inner_text() == f"{MARKUP}: {MARKUP}: {detail}"
    assert page.locator("#instances .fault").get_attribute("title") == detail
    assert page.locator("img[src=x]").count() == 0
