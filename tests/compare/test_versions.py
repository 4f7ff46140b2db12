"""Results that earlier releases stored."""

import sqlite3
from contextlib import closing

import pytest

from optbase.compare import Results, Status, compare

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
VERSION_2 = f"""{VERSION_1}
ALTER TABLE runs ADD proof TEXT DEFAULT '';
ALTER TABLE runs ADD proof_detail TEXT DEFAULT '';
ALTER TABLE runs ADD proof_bytes INTEGER;
ALTER TABLE runs ADD check_seconds REAL;
UPDATE runs SET proof = 'verified', proof_bytes = 70, check_seconds = 0.5;
PRAGMA user_version = 2;
"""


@pytest.mark.parametrize(
    ("script", "proof"),
    [(VERSION_1, ("", None, None)), (VERSION_2, ("verified", 70, 0.5))],
    ids=["1", "2"],
)
def test_earlier_results_open_whole_and_take_more_runs(bench, no_matplotlib, script, proof):
    bench.out.mkdir()
    with closing(sqlite3.connect(path := bench.out / "results.sqlite")) as database:
        database.executescript(script)
    before = path.read_bytes()
    (run,) = Results(bench.out)
    assert (run.status, run.objective, run.log, run.time) == (Status.OPTIMUM, -7, "logs/k.log", 1.5)
    assert (run.proof, run.proof_bytes, run.check_seconds) == proof
    assert "OPTIMUM -7" in bench.invoke("report", bench.out).stdout
    assert path.read_bytes() == before
    solver = bench.solver(f"echo 'c solved by luck'; {bench.RIGHT}")
    compare([bench.instance()], {"mock": solver}, out=bench.out)
    with closing(sqlite3.connect(path)) as database:
        query = "SELECT config, proof, solved_by, shuffle FROM runs ORDER BY rowid"
        stored = database.execute(query).fetchall()
    assert stored == [("old", proof[0], "", 0), ("mock", "", "luck", 0)]
