import errno
import hashlib
import shlex
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from optbase.compare import CompareError, Results, Status, compare


def run(bench, solver, **options):
    return compare([bench.folder], {"mock": solver}, out=bench.out, **options)


def test_run_is_stored_with_what_produced_it(bench):
    instance, solver = bench.instance(), bench.solver(f"{bench.RIGHT}; echo aside >&2")
    run(bench, solver)
    with closing(sqlite3.connect(bench.out / "results.sqlite")) as database:
        assert database.execute("PRAGMA user_version").fetchone() == (3,)
        query = "SELECT instance_hash, solver_hash, command, machine, log FROM runs"
        ((instance_hash, solver_hash, command, machine, log),) = database.execute(query)
    assert instance_hash == hashlib.sha256(instance.read_bytes()).hexdigest()
    assert solver_hash == hashlib.sha256((bench.root / "solver").read_bytes()).hexdigest()
    assert command == f"{solver} {shlex.quote(str(instance))}"
    assert "Linux" in machine
    assert {"v x1 -x2", "aside"} <= set((bench.out / log).read_text().splitlines())


def test_only_new_and_changed_instances_run_again(bench):
    first, _ = bench.instances(2)
    solver = bench.solver()
    run(bench, solver)
    first.write_text("min: +1 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n")
    bench.instance("more/new.opb")
    assert [each.objective for each in run(bench, solver)] == [1, 2, 2]
    assert bench.calls() == ["00.opb", "01.opb", "00.opb", "new.opb"]


@pytest.mark.parametrize(
    "change", [{"timeout": 5}, {"memory": 500}, {"plain": True}, {"cpu_time": True}]
)
def test_changed_setting_runs_again_and_keeps_the_old_run(bench, change):
    bench.instance()
    solver = bench.solver()
    for options in ({}, change, {}):
        assert len(run(bench, solver, **options)) == 1
    assert len(bench.calls()) == 2


@pytest.mark.parametrize("command", ["{}", "sh {}"])
def test_changed_solver_runs_again(bench, command):
    bench.instance()
    run(bench, command.format(bench.solver()))
    (again,) = run(bench, command.format(bench.solver("echo 's UNKNOWN'")))
    assert again.status is Status.UNKNOWN


def test_solver_that_changes_midway_stops_the_comparison(bench):
    bench.instance()
    with pytest.raises(CompareError, match="solver of configuration mock has changed"):
        run(bench, bench.solver('echo >> "$0"'))
    assert len(Results(bench.out)) == 0


def test_copies_of_one_file_each_get_a_row(bench):
    bench.instance("a/cover.opb")
    bench.instance("b/cover.opb")
    results = run(bench, bench.solver(), jobs=2)
    assert [each.instance for each in results] == ["a/cover.opb", "b/cover.opb"]


def test_second_driver_waits_and_repeats_nothing(bench):
    bench.instances(3)
    solver = bench.solver(f"while [ ! -e go ]; do sleep 0.02; done; {bench.RIGHT}")
    first = bench.start(f"--config=mock={solver}")
    bench.wait_until(bench.calls)
    second = bench.start(f"--config=mock={solver}")
    assert "waiting for the other driver" in second.stderr.readline()
    assert Results(bench.out).missing == 3
    (bench.root / "go").touch()
    assert (first.wait(), second.wait()) == (0, 0)
    assert len(bench.calls()) == len(bench.rows()) == 3


def test_full_disk_loses_no_finished_run(bench, monkeypatch):
    bench.instances(5)
    solver, write = bench.solver(), Path.write_bytes

    def fill_up(path, data):
        if len(bench.calls()) >= 3:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    with monkeypatch.context() as patch, pytest.raises(CompareError, match="the disk is full"):
        patch.setattr(Path, "write_bytes", fill_up)
        run(bench, solver)
    assert len(Results(bench.out)) == len(bench.calls()) == 3
    assert len(run(bench, solver)) == len(bench.calls()) == 5


def test_other_schema_version_is_refused(bench):
    bench.instance()
    run(bench, bench.solver())
    with closing(sqlite3.connect(bench.out / "results.sqlite")) as database:
        database.execute("PRAGMA user_version = 4")
    for attempt in (lambda: run(bench, bench.solver()), lambda: Results(bench.out)):
        with pytest.raises(CompareError, match="schema has version 4"):
            attempt()


def test_file_that_is_no_database_is_named_and_left_alone(bench):
    bench.instance()
    bench.out.mkdir()
    (bench.out / "results.sqlite").write_text("my notes\n" * 100)
    with pytest.raises(CompareError, match=r"results\.sqlite: file is not a database"):
        run(bench, bench.solver())
    assert (bench.out / "results.sqlite").read_text() == "my notes\n" * 100
