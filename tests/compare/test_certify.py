"""`optbase compare --certify`."""

import shlex
import sys
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from optbase.compare import Status, certify, compare, driver
from optbase.compare.configs import parse_option
from optbase.compare.report.summary import Summary
from optbase.compare.settings import Settings

pytestmark = pytest.mark.usefixtures("no_matplotlib")

HEADER = "pseudo-Boolean proof version 1.2\\nf\\no x1 ~x2\\n"


def prover(bench, rules, ending=""):
    """A mock that goes by our solver's name."""
    write = f'printf "{HEADER}{rules}" > "${{word#*=}}"'
    write = f'for word; do case "$word" in --proof=*) {write};; esac; done'
    return f"mock={bench.solver(f'{write}; {bench.RIGHT}; {ending}', 'minisatp+')}"


def test_the_default_is_certified_and_what_cannot_prove_runs_as_it_is(bench):
    bench.instance()
    result = bench.compare("--certify", "--no-sizes")
    assert result.exit_code == 0
    rows = {row["config"]: row for row in bench.rows()}
    assert [row["proof"] for row in rows.values()] == ["", "", "verified"]
    assert float(rows["default"]["check_seconds"]) > 0 < int(rows["default"]["proof_bytes"])
    assert "verified" in result.stdout
    assert ">verified</td>" in (bench.out / "report.html").read_text()
    assert [*bench.root.rglob("*.pbp*")] == []


def test_a_configuration_may_choose_the_format(bench):
    (run,) = compare([bench.instance()], {"old": "--proof-format=1.2"}, certify=True)
    assert (run.proof, run.clauses is not None) == ("verified", True)


def test_a_refused_proof_is_named_with_its_line(bench):
    bench.instances(4)
    result = bench.compare("--certify", "--no-sizes", "--config", prover(bench, "c 1\\n"))
    assert result.exit_code == 3
    assert "its proof is refused: proof.pbp:4: constraint 1 is no contradiction" in result.stdout
    assert "0 of 4" in result.stdout
    assert {(row["status"], row["proof"]) for row in bench.rows()} == {("OPTIMUM", "refused")}


def test_the_proof_of_a_killed_run_is_unfinished(bench):
    bench.instance()
    config = prover(bench, "", "kill -9 $$")
    assert bench.compare("--certify", "--no-sizes", "--config", config).exit_code == 0
    assert [row["proof"] for row in bench.rows()] == ["unfinished"]


def test_a_run_without_a_proof_does_not_stand_for_one_with(bench):
    bench.instance()
    options = ["--no-sizes", "--config", prover(bench, "u >= 1 ;\\nc 3\\n")]
    for flags, verdict in (([], ""), (["--certify"], "verified"), ([], "")):
        assert bench.compare(*options, *flags).exit_code == 0
        assert [row["proof"] for row in bench.rows()] == [verdict]


@pytest.mark.parametrize("options", [["--config", "paper"], ["--sizes-only"]])
def test_nothing_to_certify_is_an_error(bench, options):
    bench.instance()
    result = bench.compare("--certify", *options)
    assert result.exit_code == 1
    assert "--certify" in result.output


def test_every_input_is_certified_or_runs_without_the_proof_that_is_declined(bench):
    inputs = Path(__file__).resolve().parents[1] / "inputs"
    options = ["--certify", "--no-sizes", "--config", "default", "--jobs", "2", "--out", bench.out]
    result = bench.invoke("compare", inputs, *options)
    assert result.exit_code == 0
    rows = {row["instance"]: row for row in bench.rows()}
    for name in ("crossed-range.lp", "inf-1e20.lp"):
        assert rows.pop(name)["status"] == "REFUSED"
    assert {row["status"] for row in rows.values()} == {"OPTIMUM", "SAT", "UNSAT"}
    assert {row["proof"] for row in rows.values()} == {"verified", "declined"}
    for name in ("count-models.opb", "priorities.opb"):
        assert rows[name]["proof"] == "declined"
        assert "one objective" in rows[name]["proof_detail"]
    assert "declined a proof" in result.stdout


@pytest.mark.parametrize(
    ("check", "limits", "verdict"),
    [
        ("import time; time.sleep(600)", {}, "timeout"),
        ("import time; held = b'x' * (200 << 20); time.sleep(600)", {"memory": 100}, "memout"),
        ("exit('optbase check: out of memory')", {}, "memout"),
    ],
)
def test_a_check_that_passes_a_limit_leaves_the_run_solved(
    bench, monkeypatch, check, limits, verdict
):
    monkeypatch.setattr(driver, "CHECKER", (sys.executable, "-c", check))
    if verdict == "timeout":
        monkeypatch.setattr(certify, "check_limits", lambda settings: Settings(0.2))
    configs = [parse_option(prover(bench, ""))]
    results = compare([bench.instance()], configs, certify=True, sizes=False, **limits)
    assert [(run.status, run.proof) for run in results] == [(Status.OPTIMUM, verdict)]
    assert results.conflicts() == []
    assert Summary(results).table().rows[0][-2] == "0 of 1"


@pytest.mark.parametrize("code", [0, 1])
def test_bench_proofs_reports_both_checkers(bench, monkeypatch, code):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2] / "benchmarks")
    (bench.folder / "opb").mkdir()
    bench.instance("opb/bnn/a.opb")
    bench.instance("index.tsv", "path\tanswer\nopb/bnn/a.opb\t2\n")
    outside = shlex.join([sys.executable, "-c", f"exit({code})"])
    arguments = [bench.root / "absent", bench.folder, "--out", bench.out, "--outside", outside]
    result = CliRunner().invoke(
        import_module("proofs").main, map(str, arguments), catch_exceptions=False
    )
    rows = {" ".join(line.replace("|", " ").split()) for line in result.stdout.splitlines()}
    assert {
        "held-out all",
        "proofs verified 1 1",
        f"outside checker: refuses {code} {code}",
    } <= rows
    assert result.exit_code == code
