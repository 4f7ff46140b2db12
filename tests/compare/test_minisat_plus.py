"""The driver with the real solvers."""

import re
import shlex
from pathlib import Path

import pytest

from optbase.compare import Status, compare
from optbase.compare.cnf import measure_cnf
from optbase.compare.configs import Config
from optbase.compare.probes import stock_search

pytestmark = pytest.mark.usefixtures("binaries", "no_matplotlib")

# Weight 90 or more costs least with x2 and x4.
KNAPSACK = "min: +5 x1 +6 x2 +12 x3 +11 x4 ;\n+16 x1 +30 x2 +54 x3 +60 x4 >= 90 ;\n"


def test_default_is_stock_the_papers_setup_and_ours(bench):
    bench.instance(text=KNAPSACK)
    assert bench.compare().exit_code == 0
    rows = bench.rows()
    assert [(row["config"], row["status"], row["objective"]) for row in rows] == [
        (name, "OPTIMUM", "17") for name in ("stock", "paper", "default")
    ]
    assert all(int(row["clauses"]) > 0 for row in rows)
    assert [bool(row["search_seconds"]) for row in rows] == [False, True, True]


def test_each_run_shows_what_it_used_apart_from_the_export(bench):
    bench.instance(text=KNAPSACK)
    lines = bench.compare().stdout.splitlines()
    header, stock, paper, default = (re.split(r"  +", line.strip()) for line in lines[1:5])
    stock, paper, default = (dict(zip(header, row, strict=True)) for row in (stock, paper, default))
    assert (stock["solved by"], stock["bases"], stock["clauses used"][:2]) == ("-", "-", ">=")
    assert paper["solved by"] == "classic"
    assert (default["bases"], default["clauses used"]) == ("0", "0")
    assert int(default["exported"]) > 0
    assert "stock: MiniSat+ 1.0 as its authors released it." in lines


def test_decimal_objective_is_kept_exactly(bench):
    bench.instance("half.lp", "min\n 0.25 x + 1.5 y\nst\n c: x + y >= 1\nbinary\n x y\nend\n")
    assert "OPTIMUM 0.25" in bench.compare("--config=default", "--no-sizes").stdout
    assert bench.rows()[0]["objective"] == "0.25"
    assert "OPTIMUM 0.25" in (bench.out / "report.html").read_text()


@pytest.mark.parametrize("source", ["price.py", "price"])
def test_price_of_ones_own_is_hashed_and_its_file_found_anywhere(bench, monkeypatch, source):
    price = bench.root / "price.py"
    price.write_text((Path(__file__).resolve().parents[2] / "examples/depth_price.py").read_text())
    monkeypatch.chdir(bench.root)
    configs = [Config.parse("mine", f"--classic -cs --cost={source}:Depth")]
    if source.endswith(".py"):
        monkeypatch.chdir(bench.folder)
    hashes = set()
    for _ in range(2):
        (run,) = compare([bench.instance(text=KNAPSACK)], configs, out=bench.out, sizes=False)
        assert run.status is Status.OPTIMUM
        hashes.add(run.solver_hash)
        price.write_text(price.read_text() + "\n")
    assert len(hashes) == 2


def test_stock_refuses_negated_literals_unless_they_are_rewritten(bench):
    bench.instance(text="min: +2 ~x1 +3 x2 ;\n+1 ~x1 +1 x2 >= 1 ;\n")
    outcomes = [
        (run.status, run.objective)
        for plain in (False, True)
        for run in compare([bench.folder], {"stock": "minisat+-stock"}, plain=plain)
    ]
    assert outcomes == [(Status.REFUSED, None), (Status.OPTIMUM, 2)]


def test_refusal_comes_with_its_cause_or_its_cure(bench):
    bench.instance(text="+1 x1 >= ;\n")
    assert "REFUSED: cover.opb: default: 1:10: expected an integer" in bench.compare().stdout
    bench.instance(text="+1 ~x1 >= 1 ;\n")
    assert "--plain rewrites" in bench.compare("--no-sizes").stdout


@pytest.mark.parametrize("scale", ["", "000000000"])
def test_same_encoding_gets_the_same_size_from_either_binary(bench, scale):
    objective = " ".join(f"+{c}{scale} x{i}" for i, c in enumerate((5, 6, 12, 11), 1))
    bench.instance(text=f"min: {objective} ;\n+1 x1 +1 x2 +1 x3 >= 1 ;\n")
    configs = {"stock": "minisat+-stock -cs", "ours": "--classic --base=stock -cs"}
    stock, ours = compare([bench.folder], configs, solve=False)
    assert stock.status is ours.status is Status.ENCODED
    assert (stock.clauses, stock.literals) == (ours.clauses, ours.literals)
    assert stock.clauses > 10  # the constraint is one clause: the rest bound the objective


def test_solver_hash_covers_the_plugin_and_the_modules_outside_its_packages():
    files = {Path(file).name for file in Config.parse("default", "").files}
    assert {"minisatp+", "liboptbase.so", "kernel.py", "costs.py"} <= files


@pytest.mark.parametrize(
    ("folder", "package"), [("build/bin", "python"), ("bin", "lib64/python3.12/site-packages")]
)
def test_solver_hash_of_another_build_covers_its_own_modules(tmp_path, folder, package):
    names = ("costs.py", "opb/parser.py", "searches/new.so", "compare/driver.py")
    files = [tmp_path / folder / "minisatp+", *(tmp_path / package / "optbase" / n for n in names)]
    for file in files:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.touch(0o755)
    config = Config.parse("other", shlex.quote(str(files[0])))
    assert config.files == tuple(map(str, files[:-1]))


def test_cnf_is_counted_unless_it_is_cut_short(tmp_path):
    path = tmp_path / "f.cnf"
    path.write_text("c var 1 a\np cnf 3 2\n1 -2 3 0\nc aside\n-1 0\n")
    assert measure_cnf(path) == (3, 2, 4)
    path.write_text("p cnf 3 2\n1 -2 3 0\n-1")
    assert measure_cnf(path) is None


def test_mistyped_flag_stops_the_comparison_at_once(bench):
    bench.instance()
    result = bench.compare("--config=typo=--bass=binary")
    assert result.exit_code == 1
    assert "configuration typo" in result.stderr
    assert "--bass" in result.stderr


def test_stock_search_finds_the_base_that_gives_each_coefficient_one_digit():
    base, seconds = stock_search([1, 7, 35], timeout=30)
    assert base == (7, 5)
    assert seconds > 0


def test_stock_search_gives_up_at_the_timeout():
    assert stock_search([7**k + 10**15 for k in range(17)], timeout=0.1) is None
