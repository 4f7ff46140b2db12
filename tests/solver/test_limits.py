"""Limits on CPU time and memory, hints from a file, and the progress line."""

import gzip
import os
import pty
import random
import re
import subprocess
import sys

import pytest

from solver.problems import hard_problem
from solver.runs import run

KNAPSACK = "min: +3 a +4 b +5 c ;\n+1 a +1 b +1 c >= 2 ;\n"


@pytest.mark.parametrize(
    ("flags", "variables"),
    [(["--cpu-limit=0.5"], {}), ([], {"TIMELIMIT": "1"}), (["--cpu-limit=1", "--threads=2"], {})],
)
def test_a_limit_on_cpu_time_stops_with_the_best_solution(solve, flags, variables):
    output = solve(*flags, text=hard_problem(), env=os.environ | variables)
    assert (output.status, output.code, output.stderr) == ("SATISFIABLE", 10, "")


def test_a_variable_that_is_no_limit_is_ignored_with_a_warning(solve):
    output = solve(text=KNAPSACK, env=os.environ | {"MEMLIMIT": "much"})
    assert output.status == "OPTIMUM FOUND"
    assert "MEMLIMIT is ignored" in output.stderr


def test_the_hungriest_search_retires_and_the_rest_go_on(solve):
    """Sorters for these rows take far more than the limit, and cutting planes a small part."""
    rng = random.Random(1)
    rows = [
        " ".join(f"+{rng.randint(1, 10**6)} x{v}" for v in range(1, 401)) + " = 100000000 ;\n"
        for _ in range(30)
    ]
    searches = "--search=solution_improving,cutting_planes"
    output = solve("-cs", searches, "--memory-limit=100", "--cpu-limit=5", text="".join(rows))
    assert output.after("c memory is short: ") == ["going on without solution_improving"]
    assert (output.status, output.code) == ("UNKNOWN", 0)


def test_a_limit_that_no_search_fits_in_is_an_error(solve):
    output = solve(text=hard_problem(), env=os.environ | {"MEMLIMIT": "1"})
    assert (output.code, output.stderr) == (1, "minisatp+: out of memory\n")


def test_the_output_of_one_run_is_the_hint_of_the_next(solve, tmp_path):
    first = solve("--gap=0.3", text=hard_problem())
    (hint := tmp_path / "first.txt").write_text(first.stdout)
    second = solve(f"--hint={hint}", "-first", text=hard_problem())
    assert (first.status, second.objectives) == ("SATISFIABLE", first.objectives[-1:])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("v a -d\n", 'hint.txt: the problem has no variable "d"'),
        ("a -b\n", "hint.txt: no hint"),
        ("v a b -b\n", 'hint.txt:1:1: "b" is both true and false'),
        (None, "hint.txt"),
    ],
)
def test_a_bad_hint_is_named(solve, tmp_path, text, message):
    if text:
        (tmp_path / "hint.txt").write_text(text)
    output = solve(f"--hint={tmp_path / 'hint.txt'}", text=KNAPSACK)
    assert output.code == 1 and message in output.stderr


@pytest.mark.parametrize(
    "flags", ["--threads=0", "--threads=many", "--gap=-1", "--hint=x -A", "--gap=1 --classic"]
)
def test_bad_values_and_mixtures_are_refused(solve, flags):
    output = solve(*flags.split(), text=KNAPSACK)
    assert (output.code, output.stdout) == (1, "") and flags.split("=")[0] in output.stderr


def test_a_terminal_gets_a_progress_line_that_is_cleared(binaries):
    reader, terminal = pty.openpty()
    command = [binaries / "minisatp+", "--cpu-limit=0.7", "-"]
    run = subprocess.run(
        command, input=hard_problem(), text=True, stdout=subprocess.PIPE, stderr=terminal
    )
    shown = os.read(reader, 1 << 16).decode()
    os.close(reader)
    os.close(terminal)
    assert re.search(r"\d s  best -\d+  bound -\d+  gap [\d.]+%  by [a-z_]+", shown)
    assert shown.endswith("\r\033[K") and "\033" not in run.stdout


def peak_and_output(command, tmp_path):
    """In MiB. A child starts with its parent's peak, so a small Python stands between."""
    script = (
        "import resource, subprocess, sys\n"
        "code = subprocess.run(sys.argv[2:]).returncode\n"
        "peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss\n"
        "open(sys.argv[1], 'w').write(str(peak))\n"
        "sys.exit(code)"
    )
    output = run([sys.executable, "-S", "-c", script, tmp_path / "peak", *command])
    return int((tmp_path / "peak").read_text()) / 1024, output


@pytest.mark.skipif(sys.platform != "linux", reason="only there is every phase watched")
@pytest.mark.parametrize(
    ("flags", "data"),
    [
        ("", lambda: gzip.compress(b"* a comment\n" * 100_000) * 400),
        ("", lambda: b"p cnf 30000000 1\n1 0\n"),
        ("--json", lambda: b"p cnf 5000000 1\n1 0\n"),
        ("-cnf=/dev/null", lambda: b"p cnf 30000000 1\n1 0\n"),
        ("-A", lambda: b"* #variable= 30000000\n+1 x1 >= 1 ;\n"),
        ("--classic -cs --base=1000", lambda: hard_problem().encode()),
    ],
    ids=["unpacking", "model", "json", "export", "engine", "classic"],
)
def test_every_phase_keeps_within_a_fifth_of_the_memory_limit(binaries, tmp_path, flags, data):
    (path := tmp_path / "problem").write_bytes(data())
    command = [binaries / "minisatp+", "--memory-limit=100", *flags.split(), path]
    peak, output = peak_and_output(command, tmp_path)
    assert (output.code, output.stderr) == (1, "minisatp+: out of memory\n")
    assert peak < 120
