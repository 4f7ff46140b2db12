import shlex
import signal
import sys

import pytest

from optbase.compare import Results, Status, compare

SLEEPERS = "sleep 600 & echo $! >> pids; setsid sleep 600 & echo $! >> pids"
PYTHON = f"{shlex.quote(sys.executable)} -I -S"


def hold(mebibytes, seconds):
    return f"{PYTHON} -c 'import time; held = b\"x\" * ({mebibytes} << 20); time.sleep({seconds})'"


def only_run(bench, body, **options):
    bench.instance()
    (run,) = compare([bench.folder], {"mock": bench.solver(body)}, **options)
    return run


def test_model_printed_on_sigterm_is_checked_and_kept(bench):
    body = "trap \"echo 's SATISFIABLE'; echo 'v x1 x2'; exit 10\" TERM; sleep 600 & wait"
    run = only_run(bench, body, timeout=0.5)
    assert (run.status, run.objective, run.exit_code) == (Status.TIMEOUT, 5, 10)


def test_optimum_after_the_limit_is_a_timeout(bench):
    run = only_run(bench, f'trap "{bench.RIGHT}; exit" TERM; sleep 600 & wait', timeout=0.5)
    assert (run.status, run.solved, run.objective) == (Status.TIMEOUT, False, 2)


def test_tree_that_ignores_sigterm_is_killed(bench):
    run = only_run(bench, f"trap '' TERM; {SLEEPERS}; wait", timeout=0.5)
    assert (run.status, run.exit_code) == (Status.TIMEOUT, -signal.SIGKILL)
    assert len(bench.lines("pids")) == 2
    assert bench.alive("pids") == []


def test_processes_that_a_solver_leaves_behind_are_ended(bench):
    run = only_run(bench, f"{SLEEPERS}; {bench.RIGHT}")
    assert run.status is Status.OPTIMUM
    assert bench.alive("pids") == []


def test_memory_limit_is_on_the_sum_over_the_tree(bench):
    holder = hold(60, 600)
    run = only_run(bench, f"{holder} & {holder} & wait", memory=100)
    assert run.status is Status.MEMOUT


def test_peak_memory_is_the_solvers_and_not_the_drivers(bench):
    ballast = b"x" * (100 << 20)
    assert only_run(bench, bench.RIGHT).peak_bytes < len(ballast) / 4
    assert 50 << 20 < only_run(bench, hold(50, 0)).peak_bytes < 80 << 20


def test_cpu_time_includes_an_orphans(bench):
    spin = "import time\nwhile time.process_time() < 0.2: pass\nopen('done', 'w')"
    (bench.root / "spin.py").write_text(spin)
    body = f"({PYTHON} spin.py &); while [ ! -e done ]; do sleep 0.05; done"
    assert only_run(bench, body).cpu_seconds >= 0.2


def test_cpu_limit_spares_a_solver_that_waits_and_stops_one_that_works(bench):
    run = only_run(bench, f"sleep 0.5; {bench.RIGHT}", timeout=0.3, cpu_time=True)
    assert (run.status, run.time) == (Status.OPTIMUM, run.cpu_seconds)
    assert run.time < 0.3 < run.seconds
    run = only_run(bench, "(while :; do :; done) & wait", timeout=0.3, cpu_time=True)
    assert run.status is Status.TIMEOUT
    assert run.cpu_seconds < 1


def test_cpu_limit_ends_a_solver_that_only_waits(bench):
    assert only_run(bench, "sleep 600", timeout=0.05, cpu_time=True).status is Status.TIMEOUT


def test_long_output_does_not_block_the_solver(bench):
    run = only_run(bench, f"yes 'c chatter' | head -n 300000; {bench.RIGHT}", out=bench.out)
    assert run.status is Status.OPTIMUM
    assert (bench.out / run.log).read_text().count("chatter") == 300000


def test_jobs_run_at_the_same_time(bench):
    bench.instances(3)
    solver = bench.solver(f"while [ $(wc -l < calls) -lt 3 ]; do sleep 0.02; done; {bench.RIGHT}")
    assert all(run.solved for run in compare([bench.folder], {"mock": solver}, jobs=3))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_stopped_driver_leaves_no_process_and_resumes(bench, no_matplotlib, number):
    bench.instances(4)
    hang = f"case $1 in */02.opb) [ -e resumed ] || {{ trap '' TERM; {SLEEPERS}; wait; }};; esac"
    config = f"--config=mock={bench.solver(f'{hang}; {bench.RIGHT}')}"
    driver = bench.start(config)
    bench.wait_until(lambda: len(bench.lines("pids")) == 2)
    driver.send_signal(number)
    _, errors = driver.communicate()
    assert "Traceback" not in errors
    assert driver.returncode == (-number if number == signal.SIGKILL else 130)
    assert bench.alive("pids") == bench.alive() == []
    assert (len(Results(bench.out)), Results(bench.out).missing) == (2, 2)

    (bench.root / "resumed").touch()
    assert bench.compare(config).exit_code == 0
    assert bench.calls() == ["00.opb", "01.opb", "02.opb", "02.opb", "03.opb"]
    assert [row["status"] for row in bench.rows()] == ["OPTIMUM"] * 4
