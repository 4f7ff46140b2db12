import json
import signal
import subprocess
import sys

import pytest

from optbase.compare import CompareError, compare

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
# Dask otherwise learns its own address by asking for the route to a public one.
LOCAL_ADDRESS = "import distributed.utils as u; u._get_ip = lambda *_, **__: '127.0.0.1'; "


def start_cluster(bench, workers):
    """Returns the address, the scheduler's process and the workers'."""
    pytest.importorskip("distributed")
    contact = bench.root / "scheduler.json"

    def start(role, *arguments):
        code = f"{LOCAL_ADDRESS}from distributed.cli.dask_{role} import main; main()"
        command = [sys.executable, "-c", code, *LOOPBACK, "--scheduler-file", contact]
        return bench.spawn(*command, *arguments, stderr=subprocess.DEVNULL, cwd=bench.root)

    scheduler = start("scheduler", "--port", "0")
    started = [start("worker", "--nthreads", "1", "--no-nanny") for _ in range(workers)]
    bench.wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    return json.loads(contact.read_text())["address"], scheduler, started


def test_killed_worker_loses_no_run_and_none_counts_twice(bench):
    address, _, workers = start_cluster(bench, 2)
    bench.instances(12)
    # Each run notes the worker, which is its supervisor's parent.
    note_worker = "echo $$ $(cut -d' ' -f4 /proc/$PPID/stat) >> workers"
    solver = bench.solver(f"{note_worker}; while [ ! -e go ]; do sleep 0.02; done; {bench.RIGHT}")
    driver = bench.start(f"--config=mock={solver}", "--scheduler", address, prelude=LOCAL_ADDRESS)
    bench.wait_until(lambda: len(bench.lines("workers")) == 2)
    solver_of = {int(line.split()[1]): line.split()[0] for line in bench.lines("workers")}
    assert set(solver_of) == {worker.pid for worker in workers}

    workers[0].kill()
    bench.wait_until(lambda: solver_of[workers[0].pid] not in bench.alive())
    (bench.root / "go").touch()
    assert driver.wait() == 0
    rows = [(row["instance"], row["status"]) for row in bench.rows()]
    assert rows == [(f"{number:02}.opb", "OPTIMUM") for number in range(12)]
    assert len(bench.calls()) == 13


def test_interrupt_ends_the_workers_runs_and_a_lost_scheduler_is_an_error(bench, monkeypatch):
    address, scheduler, _ = start_cluster(bench, 1)
    bench.instances(3)
    arguments = (f"--config=mock={bench.solver('sleep 600')}", "--scheduler", address)
    driver = bench.start(*arguments, prelude=LOCAL_ADDRESS)
    bench.wait_until(bench.calls)
    driver.send_signal(signal.SIGINT)
    assert driver.wait() == 130
    assert (len(bench.calls()), bench.alive()) == (1, [])

    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "2s")
    driver = bench.start(*arguments, prelude=LOCAL_ADDRESS)
    bench.wait_until(lambda: len(bench.calls()) == 2)
    scheduler.kill()
    _, errors = driver.communicate()
    assert driver.returncode == 1
    assert f"the cluster at {address} lost a run" in errors
    assert "Traceback" not in errors


def test_missing_dask_gets_the_install_command(bench, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(CompareError, match="pip install distributed"):
        compare([bench.instance()], {"mock": bench.solver()}, scheduler="tcp://127.0.0.1:8786")
