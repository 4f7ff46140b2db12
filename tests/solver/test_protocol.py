"""How a run ends: on a signal, a time limit, a lack of memory or an error."""

import os
import pty
import signal
import subprocess

import pytest

from optbase.opb import parse_problem
from solver.problems import hard_problem, hard_refutation
from solver.runs import INPUTS, Output, limits, named_model

STATS = [
    *["variables", "clauses", "literals", "base_seconds", "encode_seconds", "solve_seconds"],
    *["bases_searched", "bases_cached", "bases_unproved"],
]


def check_best_so_far(output, text):
    problem = parse_problem(text, "problem")
    model = problem.model(named_model(output.values))
    assert output.status == "SATISFIABLE"
    assert problem.violation(model) is None
    assert problem.objective_value(model) == output.objectives[-1]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("flag", ["--sat=cadical", "-M", "-S", "--classic"])
def test_signal_gives_the_best_solution_so_far(binaries, tmp_path, flag, number):
    source, result = tmp_path / "hard.opb", tmp_path / "result"
    source.write_text(hard_problem(30))
    command = [
        binaries / "minisatp+",
        "--stats",
        "--timeout=50",
        "-ca",
        "-gs",
        flag,
        source,
        result,
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, preexec_fn=limits()
    ) as solver:
        first = next(line for line in solver.stdout if line.startswith("o "))
        solver.send_signal(number)
        output = Output(first + solver.stdout.read())
    assert solver.returncode == 10
    assert list(output.stats)[: len(STATS)] == STATS
    check_best_so_far(output, source.read_text())
    assert Output(result.read_text()).values == output.values


@pytest.mark.parametrize("flag", ["--sat=cadical", "-M", "-S"])
def test_timeout_without_a_solution_is_unknown(solve, flag):
    output = solve("--timeout=0.2", flag, text=hard_refutation())
    assert (output.status, output.code, output.values) == ("UNKNOWN", 0, [])


@pytest.mark.parametrize("base", ["stock", "hashbb"])
def test_timeout_interrupts_a_base_search(solve, base):
    terms = " ".join(f"+{pow(7, i + 99, 10**18 + 9)} x{i}" for i in range(1, 40))
    flags = ["--classic", "--bases-only", f"--base={base}", f"--budget={10**15}", "--stats"]
    output = solve(*flags, "--timeout=0.5", text=f"min: {terms} ;")
    assert (output.status, output.code) == ("UNKNOWN", 0)


def test_timeout_interrupts_reading(binaries):
    command = [binaries / "minisatp+", "--timeout=0.1", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as solver:
        assert solver.stdout.read() == b"s UNKNOWN\n"


@pytest.mark.parametrize("mode", ["--classic", "--descent=bounds"])
def test_lack_of_memory_gives_the_best_solution_so_far(solve, mode):
    terms = " ".join(f"-{1000 + i} x{i}" for i in range(1, 400))
    pairs = "".join(f"+1 x{i} +1 x{i + 1} <= 1 ;\n" for i in range(1, 399))
    text = f"min: {terms} ;\n{pairs}"
    output = solve(mode, "-cs", "--base=2000", text=text, preexec_fn=limits(AS=120 << 20))
    assert "out of memory" in output.stderr
    assert output.code == 1
    check_best_so_far(output, text)


def test_lack_of_stack_is_an_error_and_no_crash(solve):
    terms = " ".join(f"+1 x{i}" for i in range(1, 30_000))
    output = solve("--classic", "-cb", text=f"{terms} >= 2 ;", preexec_fn=limits(STACK=1 << 19))
    assert (output.status, output.code) == ("UNKNOWN", 1)
    assert "out of memory" in output.stderr


@pytest.mark.parametrize("mode", ["--classic", "--encoding=compact"])
def test_sorter_that_cannot_fit_is_refused(solve, mode):
    output = solve(mode, "-cs", "--base=2", INPUTS / "nine-digit-coefficients.opb")
    assert (output.status, output.code) == ("UNSUPPORTED", 1)
    assert "inputs" in output.stderr


def test_sorter_whose_size_no_float_holds_is_refused(solve):
    terms = " ".join(f"+{pow(7, 999 * i, 3**700)} x{i}" for i in range(1, 13))
    output = solve("-cs", "--base=2", text=f"{terms} >= {3**701} ;")
    assert (output.status, output.code) == ("UNSUPPORTED", 1)


@pytest.mark.parametrize("mode", ["--classic", "--relax=off"])
def test_mixed_mode_passes_over_a_sorter_that_cannot_fit(solve, mode):
    output = solve(mode, "-bdd-thres=0", "--base=2", INPUTS / "nine-digit-coefficients.opb")
    assert (output.status, output.objectives[-1]) == ("OPTIMUM FOUND", 16)


def test_missing_file_is_an_error(solve, tmp_path):
    output = solve(tmp_path / "absent.opb")
    assert output.code == 1
    assert "absent.opb" in output.stderr and "No such file" in output.stderr


def test_malformed_file_is_an_error_even_after_a_contradiction(solve):
    output = solve(text="+1 x1 >= 2 ;\n+3 >= 1 ;\n")
    assert (output.status, output.code) == ("UNKNOWN", 1)
    assert ":2:" in output.stderr


def test_try_exits_5_without_a_status(solve):
    output = solve("-try", text="+3 >= 1 ;\n")
    assert (output.after("s "), output.code) == ([], 5)


def test_result_file_holds_the_answer(solve, tmp_path):
    solve(INPUTS / "maximise.opb", tmp_path / "result")
    assert (tmp_path / "result").read_text() == "o 8\ns OPTIMUM FOUND\nv x1 x2 -x3\n"


def test_closed_output_is_an_error_and_stays_out_of_the_result_file(solve, tmp_path):
    output = solve(INPUTS / "maximise.opb", tmp_path / "result", preexec_fn=lambda: os.close(1))
    assert output.code == 1
    assert "cannot write to standard output" in output.stderr
    assert (tmp_path / "result").read_text() == "o 8\ns SATISFIABLE\nv x1 x2 -x3\n"


@pytest.mark.parametrize("argument", ["{}", "-cnf={}"])
def test_a_problem_is_never_overwritten(solve, tmp_path, argument):
    other = tmp_path / "second.opb"
    other.write_text("+1 x1 >= 1 ;\n")
    output = solve(INPUTS / "maximise.opb", argument.format(other))
    assert output.code == 1
    assert other.read_text() == "+1 x1 >= 1 ;\n"


def test_satlive_flag_leaves_only_comments(solve):
    lines = solve("-s", INPUTS / "maximise.opb").stdout.splitlines()
    assert "Optimal solution: 8" in lines
    assert not [line for line in lines if line[:2] in ("c ", "o ", "s ", "v ")]


@pytest.mark.parametrize(("flags", "bold"), [([], True), (["-a"], False)])
def test_bold_text_is_for_terminals(solve, binaries, flags, bold):
    assert "\033" not in solve(INPUTS / "maximise.opb").stdout
    reader, writer = pty.openpty()
    subprocess.run(
        [binaries / "minisatp+", *flags, INPUTS / "maximise.opb"], stdout=writer, timeout=60
    )
    os.close(writer)
    shown = b""
    while b"\nv " not in shown:
        shown += os.read(reader, 4096)
    os.close(reader)
    assert (b"\033[1m" in shown) == bold
