"""Several workers: answers, deaths, and how many there are."""

import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

import optbase
from fuzz.stress import hurried
from optbase.opb import parse_problem
from optbase.portfolio.teams import teams, usable_cpus
from optbase.searches import SEARCHES, core_guided
from portfolio.test_solve import larger_problem
from relaxation.problems import as_opb, enumerate_solutions, tight_problem
from solver.problems import hard_problem


def status(process):
    """Its state and its parent. One that is gone counts as a zombie."""
    try:
        state, parent = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[:2]
    except (FileNotFoundError, ProcessLookupError):
        return "Z", 0
    return state, int(parent)


def children(process):
    everyone = sorted(int(name) for name in os.listdir("/proc") if name.isdigit())
    return [each for each in everyone if status(each)[1] == process]


def is_running(process):
    return status(process)[0] != "Z"


def eventually(condition):
    end = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < end
        time.sleep(0.01)
    return result


@pytest.mark.parametrize(("threads", "count"), [(2, 30), (3, 10), (8, 6), (64, 1)])
def test_answers_match_enumeration_and_no_process_is_left(threads, count):
    before = children(os.getpid())
    with hurried():
        for seed in range(count):
            problem = tight_problem(random.Random(seed), 11, 100)
            result = optbase.solve(as_opb(*problem), threads=threads)
            values = enumerate_solutions(*problem).values()
            assert result.status == ("OPTIMUM" if values else "UNSAT")
            assert result.objective == min(values, default=None)
    assert set(children(os.getpid())) <= set(before)


def test_a_proof_and_a_core_come_back_from_a_worker():
    problem, optimum = larger_problem(0)
    result = optbase.solve(problem, threads=2, search="local_search,core_guided")
    assert (result.status, result.objective) == ("OPTIMUM", optimum)
    solver = optbase.Solver()
    for clause in ([-1, 3, 4], [-1, 3, -4], [-2, -3, 4], [-2, -3, -4], [5, 6]):
        solver.add_clause(clause)
    assert solver.solve([5, 1, 2], threads=2, search="local_search,core_guided").core == [1, 2]


@pytest.mark.parametrize("end", ["killed", "memory"])
def test_the_searches_of_a_dead_worker_are_taken_over(monkeypatch, end):
    main, steps = os.getpid(), core_guided.CoreGuided.steps

    def fatal(self):
        if os.getpid() != main and end == "killed":
            os.kill(os.getpid(), signal.SIGKILL)
        if os.getpid() != main:
            raise MemoryError
        return steps(self)

    monkeypatch.setattr(core_guided.CoreGuided, "steps", fatal)
    problem, optimum = larger_problem(1)
    result = optbase.solve(problem, threads=2, search="local_search,core_guided")
    assert (result.status, result.objective) == ("OPTIMUM", optimum)


def test_a_fault_in_a_worker_is_raised(monkeypatch):
    monkeypatch.setattr(core_guided.CoreGuided, "steps", lambda self: 1 // 0)
    with pytest.raises(RuntimeError, match="a worker failed: ZeroDivisionError"):
        optbase.solve(parse_problem(hard_problem()), threads=2, search="local_search,core_guided")


def test_workers_that_all_give_up_end_the_run():
    result = optbase.solve(
        larger_problem(0)[0], threads=3, search="parity,large_neighbourhood", presolve=False
    )
    assert result.status == "UNKNOWN"


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_the_solver(binaries, tmp_path, stop):
    (path := tmp_path / "hard.opb").write_text(hard_problem())
    command = [binaries / "minisatp+", "--threads=4", "-v0", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as solver:
        try:
            eventually(lambda: len(children(solver.pid)) == 3)
            workers = children(solver.pid)
            assert solver.stdout.readline().startswith("o ")
        finally:
            solver.send_signal(stop)
        rest = solver.stdout.read()
    assert rest.count("s SATISFIABLE\nv ") == (stop == signal.SIGTERM)
    eventually(lambda: not any(map(is_running, workers)))


@pytest.mark.parametrize("workers", [2, 3, 4, 5, 8, 64])
def test_every_search_has_one_home_and_every_worker_a_search(workers):
    found = teams(list(SEARCHES), workers)
    assert len(found) == workers and all(found)
    assert sorted(name for team in found for name, again in team if not again) == sorted(SEARCHES)


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000", "a/cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        (
            "3:cpu,cpuacct:/a",
            {"cpu,cpuacct/cpu.cfs_quota_us": "2000", "cpu,cpuacct/cpu.cfs_period_us": "1000"},
            2,
        ),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "1000"}, 6),
    ],
)
def test_auto_follows_the_affinity_and_the_quota(monkeypatch, tmp_path, groups, files, expected):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(6)))
    texts = {"proc/self/cgroup": groups} | {f"sys/fs/cgroup/{name}": x for name, x in files.items()}
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert usable_cpus(f"{tmp_path}/") == expected
