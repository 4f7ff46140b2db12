"""A proof's file is complete however the run ends, and its failure does not cost the answer."""

import random
import signal
import subprocess

import pytest

import optbase
from optbase.checker import Conclusion, check_proof
from optbase.opb.reader import read_statements
from proof.certify import FORMATS
from proof.test_archives import only_stream
from solver.runs import limits, run

SMALL = "min: 3 x1 4 x2 5 x3 ;\n2 x1 2 x2 2 x3 >= 3 ;\n"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.opb").write_text(SMALL)
    return tmp_path / "small.opb"


@pytest.fixture
def hard(tmp_path):
    """A weighted cover by random triples."""
    rng, items = random.Random(1), range(1, 401)
    lines = ["min: " + " ".join(f"{rng.randint(1, 9)} x{each}" for each in items) + " ;"]
    lines += [" ".join(f"1 x{v}" for v in rng.sample(items, 3)) + " >= 1 ;" for _ in range(3000)]
    (tmp_path / "hard.opb").write_text("\n".join(lines))
    return tmp_path / "hard.opb"


@pytest.mark.parametrize("suffix", ["pbp", "gz", "bz2", "xz"])
def test_the_command_checks_what_the_solver_wrote(binaries, small, tmp_path, suffix):
    path = tmp_path / f"proof.{suffix}"
    output = run([binaries / "minisatp+", small, f"--proof={path}"])
    assert (output.code, output.objectives[-1]) == (30, 7)
    assert only_stream(suffix, path.read_bytes()).endswith(b"end pseudo-Boolean proof ;\n")
    command = [binaries / "optbase", "check", small, "-", "--proof", path]
    assert run(command, output.stdout).code == 0


@pytest.mark.parametrize(
    ("version", "threads", "suffix"), [("3.0", 1, "xz"), ("1.2", 1, "gz"), ("3.0", 2, "gz")]
)
def test_sigterm_leaves_a_proof_of_the_printed_bounds(binaries, hard, version, threads, suffix):
    path = hard.with_name(f"proof.{suffix}")
    flags = [f"--proof={path}", f"--proof-format={version}", f"--threads={threads}"]
    command, lines = [binaries / "minisatp+", hard, "--timeout=60", *flags], []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while not all(any(each.startswith(tag) for each in lines) for tag in ("o ", "c lower")):
            lines.append(process.stdout.readline())
            assert lines[-1]
        process.send_signal(signal.SIGTERM)
        lines += process.stdout
    lower, upper = [
        [int(each.split()[-1]) for each in lines if each.startswith(tag)][-1]
        for tag in ("c lower", "o ")
    ]
    found = check_proof(read_statements(hard), path)
    assert process.returncode == 10
    assert only_stream(suffix, path.read_bytes()).startswith(b"pseudo-Boolean proof version")
    assert 0 < lower <= found.lower < found.upper <= upper


@pytest.mark.parametrize("suffix", ["pbp", "gz", "bz2", "xz"])
def test_a_run_that_is_stopped_at_once_leaves_a_proof_of_nothing(binaries, small, suffix):
    path = small.with_name(f"proof.{suffix}")
    output = run([binaries / "minisatp+", small, f"--proof={path}", "--timeout=0.0001"])
    assert output.status == "UNKNOWN"
    assert only_stream(suffix, path.read_bytes()).endswith(b"end pseudo-Boolean proof ;\n")
    assert check_proof(read_statements(small), path) == Conclusion()


@pytest.mark.parametrize("version", FORMATS)
def test_a_stopped_call_leaves_a_proof_of_its_result(hard, tmp_path, version):
    path = tmp_path / "proof.gz"
    result = optbase.solve(hard, 60, proof=path, proof_format=version, gap=0.9)
    assert 0 < result.bound < result.objective
    assert check_proof(read_statements(hard), path) == (True, result.bound, result.objective)
    assert only_stream("gz", path.read_bytes()).startswith(b"pseudo-Boolean proof version")


def test_a_call_that_has_no_time_proves_nothing_false(hard, tmp_path):
    optbase.solve(hard, 0, proof=tmp_path / "p")
    assert check_proof(read_statements(hard), tmp_path / "p") in (Conclusion(), Conclusion(None, 0))


def test_a_full_disk_is_reported_and_the_answer_printed(binaries, small, tmp_path):
    for path, limit, cause in [
        ("/dev/full", {}, "No space left on device"),
        (tmp_path / "p", {"FSIZE": 60}, "File too large"),
    ]:
        output = run([binaries / "minisatp+", small, f"--proof={path}"], preexec_fn=limits(**limit))
        assert (output.code, output.status, output.objectives[-1]) == (1, "OPTIMUM FOUND", 7)
        assert output.stderr == f"minisatp+: cannot write the proof to {path}: {cause}\n"


def test_a_full_disk_raises_an_error_that_has_the_result(small):
    with pytest.raises(OSError, match="cannot write the proof: No space left") as raised:
        optbase.solve(small, proof="/dev/full")
    assert raised.value.result.objective == 7


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--proof=p", "--classic"], "--proof needs --encoding=compact and --sat=cadical"),
        (["--proof=p", "-goal=9"], "--proof does not go with"),
        (["--proof-format=1.2"], "--proof-format needs --proof"),
        (["--proof=p", "--proof-format=2.0"], "expected"),
        (["--proof=p.zst"], "can be compressed as .gz, .bz2 or .xz"),
        (["--proof=missing/p"], "cannot write the proof to missing/p"),
        (["--proof=small.opb"], "small.opb is a problem, and --proof would overwrite it"),
    ],
)
def test_bad_flags_are_refused(binaries, small, flags, cause):
    output = run([binaries / "minisatp+", small, *flags], cwd=small.parent)
    assert output.code == 1 and cause in output.stderr
    assert small.read_text() == SMALL


def test_bad_arguments_are_refused(small):
    with pytest.raises(ValueError, match="would overwrite it"):
        optbase.solve(small, proof=small)
    with pytest.raises(ValueError, match="proof_format must be"):
        optbase.solve(small, proof=small.with_suffix(".pbp"), proof_format="2.0")
    with pytest.raises(TypeError, match="proof must be a path"):
        optbase.solve(small, proof=True)
    assert small.read_text() == SMALL


@pytest.mark.parametrize(("clause", "code"), [("h 1 2 0", 0), ("3 1 2 0", 1)])
def test_exact_export_is_refused_if_its_proof_would_add_models(binaries, tmp_path, clause, code):
    problem, cnf, proof = (tmp_path / name for name in ("in.wcnf", "out.cnf", "out.pbp"))
    problem.write_text(f"h -1 -2 0\n{clause}\n")
    output = run([binaries / "minisatp+", problem, "--exact", f"-cnf={cnf}", f"--proof={proof}"])
    assert (output.code, cnf.exists()) == (code, not code)
    assert ("--exact cannot keep the model count" in output.stderr) == bool(code)
