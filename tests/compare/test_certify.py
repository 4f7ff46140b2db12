"""`optbase compare --certify`, and results from before there were proofs."""

import shlex
import sqlite3
import sys
from contextlib import closing
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from optbase.compare import Results, Status, compare

pytestmark = pytest.mark.usefixtures("no_matplotlib")

HEADER = "pseudo-Boolean proof version 1.2\\nf\\no x1 ~x2\\n"
VERSION_1 = """
CREATE TABLE runs (
    key TEXT PRIMARY KEY, instance TEXT, config TEXT, status TEXT, objective TEXT,
    seconds REAL, cpu_seconds REAL, peak_bytes INTEGER,
    variables INTEGER, clauses INTEGER, literals INTEGER,
    detail TEXT, model_checked INTEGER, maximise INTEGER, exit_code INTEGER, stats TEXT,
    instance_hash TEXT, solver_hash TEXT, command TEXT, machine TEXT, finished_at TEXT, log TEXT,
    settings TEXT
);
CREATE TABLE plan (position INTEGER PRIMARY KEY, instance TEXT, key TEXT, known TEXT);
CREATE TABLE comparison (settings TEXT, configs TEXT);
PRAGMA user_version = 1;
INSERT INTO runs VALUES ('k', 'a.opb', 'old', 'OPTIMUM', '-7', 1.5, 1.25, 4096, 3, 4, 9,
    '', 1, 0, 30, '{}', 'i', 's', 'solver a.opb', 'a machine', '2026', 'logs/k.log', '{}');
INSERT INTO plan VALUES (1, 'a.opb', 'k', NULL);
INSERT INTO comparison VALUES (
    '{"timeout": 9.0, "memory": null, "plain": false, "solve": true, "sizes": true}',
    '{"old": "solver"}'
);
"""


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


def test_results_of_version_1_open_and_take_more_runs(bench):
    bench.out.mkdir()
    with closing(sqlite3.connect(path := bench.out / "results.sqlite")) as database:
        database.executescript(VERSION_1)
    before = path.read_bytes()
    (run,) = Results(bench.out)
    assert (run.status, run.objective, run.log, run.proof) == (Status.OPTIMUM, -7, "logs/k.log", "")
    assert "OPTIMUM -7" in bench.invoke("report", bench.out).stdout
    assert path.read_bytes() == before
    (run,) = compare([bench.instance()], {"mock": bench.solver()}, out=bench.out)
    assert run.objective == 2
    with closing(sqlite3.connect(path)) as database:
        stored = database.execute("SELECT config, proof FROM runs ORDER BY rowid").fetchall()
    assert stored == [("old", ""), ("mock", "")]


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
