"""No output of any command takes the place of a file that should stay (docs/files.md)."""

import gzip
import lzma
import os
import signal
import subprocess

import pytest
from click.testing import CliRunner

import optbase
from optbase.cli import main
from optbase.opb.contents import OTHER, PROBLEM, SOLUTION, content_of
from solver.problems import hard_problem
from solver.runs import INPUTS, limits, run

SMALL = "min: +3 a +4 b +5 c ;\n+1 a +1 b +1 c >= 2 ;\n"
BEST = "o 7\ns OPTIMUM FOUND\nv a b -c\n"
OLD_PROOF = "pseudo-Boolean proof version 3.0\n% an earlier one\n"
PROBLEMS = {
    "b.cnf": b"c a comment\np cnf 2 1\n1 2 0\n",
    "queens.cnf": b"c var 1 is the first queen\np cnf 2 1\n1 2 0\n",
    "queens.opb": b"* var 1 is the first queen\n+1 x1 >= 1 ;\n",
    "cut-short": gzip.compress(SMALL.encode())[:-8],
    "B.OPB": b"+1 x1 >= 1 ;\n",
    "b.pb": b"* #variable= 1 #constraint= 1\n+1 x1 >= 1 ;\n",
    "no-semicolons": b"x + y = 1\n",
    "named-like-an-answer": b"s + t >= 1 ;\n",
    "damaged": b"min: +1 x1 ;\n+1 x1 >= one ;\n",
    "long-row": b"+1 x1 " * 1_000_000 + b">= 1 ;\n",
    "long-comment": b"* words\n" * 1000 + b"+1 x1 >= 1 ;\n",
    "headerless.cnf": b"1 2 0\n",
    "soft.txt": (INPUTS / "headerless.wcnf").read_bytes(),
    "lp.txt": (INPUTS / "plan.lp").read_bytes(),
    "mps.txt": (INPUTS / "plan.mps").read_bytes(),
    "utf-16": SMALL.encode("utf-16"),
    "packed": gzip.compress(SMALL.encode()),
    "packed.xz": lzma.compress(b"p cnf 1 1\n1 0\n"),
    "unreadable.opb": b"to be typed in\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small.opb").write_text(SMALL)
    return tmp_path


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def save_a_run(folder):
    (folder / "best.txt").write_text(BEST)
    (folder / "p").write_text(OLD_PROOF)


def command(*arguments):
    return CliRunner().invoke(main, arguments)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problem_is_known_by_its_content(folder, name):
    (folder / name).write_bytes(PROBLEMS[name])
    assert content_of(name) == PROBLEM


@pytest.mark.parametrize("text", ["Some notes.\n", "s UNKNOWN\n", OLD_PROOF + "rup 1 x1 >= 1 ;\n"])
def test_other_text_is_no_problem(folder, text):
    (folder / "file").write_text(text)
    assert content_of("file") == OTHER


@pytest.mark.parametrize("name", ["b.cnf", "b.pb", "small.opb", "hard", "soft"])
def test_no_writer_replaces_a_problem(solve, folder, name):
    (folder / "b.cnf").write_bytes(PROBLEMS["b.cnf"])
    (folder / "b.pb").write_bytes(PROBLEMS["b.pb"])
    (folder / "hard").hardlink_to("small.opb")
    (folder / "soft").symlink_to("b.cnf")
    before = files(folder)
    for argument in (name, f"-cnf={name}", f"--proof={name}"):
        output = solve("small.opb", argument)
        assert output.code == 1 and f"{name} is a problem" in output.stderr
    for arguments in (["convert", "--to=lp"], ["check"]):
        result = command(*arguments, "small.opb", *["--formula"] * (len(arguments) == 1), name)
        assert result.exit_code == 1 and "would overwrite it" in result.stderr
    with pytest.raises(ValueError, match="would overwrite it"):
        optbase.solve("small.opb", proof=name)
    assert files(folder) == before


@pytest.mark.parametrize("flag", ["--stats", "--json"])
def test_a_saved_output_is_a_solution_that_a_missed_goal_leaves(solve, folder, flag):
    (folder / "log").write_text(saved := solve("small.opb", flag).stdout)
    assert content_of("log") == SOLUTION
    assert solve("small.opb", "-goal=1", "log").status == "UNSATISFIABLE"
    assert (folder / "log").read_text() == saved


@pytest.mark.parametrize("name", ["p.gz", "p.bz2", "p.xz"])
def test_the_compressed_proof_of_a_killed_run_is_replaced(solve, folder, name):
    solve("small.opb", f"--proof={name}")
    whole = (folder / name).read_bytes()
    (folder / name).write_bytes(whole[: len(whole) // 2])
    assert solve("small.opb", "best.txt", f"--proof={name}").code == 30
    assert command("check", "small.opb", "best.txt", f"--proof={name}").exit_code == 0


@pytest.mark.parametrize("place", ["depth.py", "depth"])
def test_the_file_of_a_cost_is_an_input(solve, folder, place):
    (folder / "depth.py").write_text((INPUTS.parents[1] / "examples/depth_price.py").read_text())
    before = files(folder)
    for argument in ("depth.py", "-cnf=depth.py", "--proof=depth.py"):
        output = solve("small.opb", f"--cost={place}:Depth", argument)
        assert output.code == 1 and "depth.py is the cost" in output.stderr
    assert files(folder) == before


def test_standard_input_is_an_input_too(solve, folder):
    solve("small.opb", "-cnf=own.cnf")
    before = files(folder)
    with open("own.cnf") as file:
        assert "own.cnf is a problem" in solve("-", "-cnf=own.cnf", stdin=file).stderr
    assert files(folder) == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("new --proof=./new", "./new is the result file"),
        ("best.txt --proof=best.txt", "best.txt is the result file"),
        ("link --proof=new", "new is the result file"),
        ("-cnf=new --proof=new", "new is --proof"),
        ("--hint=best.txt --proof=best.txt", "best.txt is the hint"),
        ("absent/best.txt", "cannot write the result to absent/best.txt: No such file"),
        ("new --proof=.", "cannot write the proof to .: Is a directory"),
        ("-cnf=best.txt/new", "cannot write best.txt/new: Not a directory"),
    ],
)
def test_a_bad_output_is_refused_before_the_input_is_read(solve, folder, arguments, cause):
    (folder / "best.txt").write_text(BEST)
    (folder / "link").symlink_to("new")
    os.mkfifo("silent")
    before = files(folder)
    output = solve("silent", *arguments.split())
    assert output.code == 1 and cause in output.stderr
    assert files(folder) == before


def test_the_file_of_standard_output_is_another_output(binaries, folder):
    with open("log", "w") as log:
        done = subprocess.run([binaries / "minisatp+", "small.opb", "log"], stdout=log, stderr=log)
    assert done.returncode == 1 and "log is standard output" in (folder / "log").read_text()


def test_a_run_resumes_from_its_own_result(solve, folder):
    first = solve("best.txt", "--gap=0.3", text=hard_problem())
    saved = (folder / "best.txt").read_text()
    second = solve("best.txt", "--hint=best.txt", "-first", text=hard_problem())
    assert second.objectives == first.objectives[-1:]
    assert (folder / "best.txt").read_text() == saved


@pytest.mark.parametrize(
    "arguments",
    [
        "mistyped.opb --proof=p",
        "damaged --proof=p",
        "small.opb --hint=absent --proof=p",
        "small.opb --count -first --proof=p",
        "small.opb --memory-limit=1 --proof=p",
        "silent --timeout=0.2 --proof=p",
        "small.opb -goal=6",
        "small.opb --bases-only",
    ],
)
def test_a_run_without_a_solution_keeps_the_saved_files(solve, folder, arguments):
    save_a_run(folder)
    (folder / "damaged").write_bytes(PROBLEMS["damaged"])
    os.mkfifo("silent")
    before = files(folder)
    assert solve(*arguments.split(), "best.txt").objectives == []
    assert files(folder) == before


def test_a_kept_result_is_pointed_out_and_a_new_one_has_the_status(solve, folder):
    os.mkfifo("silent")
    solve("--timeout=0.2", "silent", "result")
    assert (folder / "result").read_text() == "s UNKNOWN\n"
    assert "c result is left as it was" in solve("--timeout=0.2", "silent", "result").stdout


def test_a_call_without_a_solution_keeps_the_saved_proof(folder):
    (folder / "p").write_text(OLD_PROOF)
    before = files(folder)
    with pytest.raises(ValueError, match="cannot read"):
        optbase.solve("mistyped.opb", proof="p")
    with pytest.raises(ValueError, match="no variable"):
        optbase.solve("small.opb", proof="p", hint={"d": True})
    assert optbase.solve("small.opb", 0, proof="p").status == "UNKNOWN"
    assert files(folder) == before
    optbase.solve("small.opb", proof="p")
    assert "conclusion BOUNDS 7" in (folder / "p").read_text()


def test_an_answer_replaces_an_earlier_one_through_a_link_and_keeps_its_mode(solve, folder):
    (saved := folder / "named-like.opb").write_text("o 9\ns SATISFIABLE\nv -a b c\n")
    saved.chmod(0o640)
    (folder / "link").symlink_to(saved)
    (folder / "p").write_text(OLD_PROOF)
    solve("small.opb", "link", "--proof=p")
    assert (saved.read_text(), saved.stat().st_mode & 0o777) == (BEST, 0o640)
    assert command("check", "small.opb", "link", "--proof=p").exit_code == 0
    solve("link", text="+1 a >= 2 ;")
    assert saved.read_text() == "s UNSATISFIABLE\n" and (folder / "link").is_symlink()
    assert len(files(folder)) == 4


def test_what_a_command_wrote_it_may_write_again(solve, folder):
    (folder / "other.opb").write_text("min: +2 u v ;\n+1 u +1 v >= 1 ;\n")
    written = []
    for source in ("small.opb", "other.opb"):
        assert solve(source, "-cnf=out.cnf").code == 0
        assert command("check", source, "--formula=formula.opb").exit_code == 0
        for suffix in ("opb", "wbo", "wcnf", "lp"):
            assert command("convert", source, f"out.{suffix}").exit_code == 0
        written.append(files(folder))
    assert len(written[0].items() - written[1].items()) == 6
    assert solve("small.opb", "out.cnf").code == solve("small.opb", "-cnf=out.opb").code == 1
    assert files(folder) == written[1]


def test_streams_and_open_files_get_the_result(binaries, solve, folder):
    assert solve("small.opb", "/dev/null", "--proof=/dev/null").code == 30
    assert solve("small.opb", "/dev/stderr").stderr == BEST
    with open("empty", "w+") as file:
        solve("small.opb", "empty")
        assert file.read() == BEST
    (folder / "log").write_text("before\n")
    with open("log", "a") as log:
        subprocess.run([binaries / "minisatp+", "-v0", "small.opb", "/dev/stdout"], stdout=log)
    assert (folder / "log").read_text().startswith("before\n")
    os.mkfifo("pipe")
    with subprocess.Popen([binaries / "minisatp+", "small.opb", "pipe"], stdout=subprocess.PIPE):
        assert (folder / "pipe").read_text() == BEST


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGPIPE])
def test_a_signal_or_a_closed_pipe_still_saves_the_solution(binaries, folder, ending):
    (folder / "hard.opb").write_text(hard_problem())
    save_a_run(folder)
    arguments = [binaries / "minisatp+", "--timeout=2", "hard.opb", "best.txt", "--proof=p"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        next(line for line in process.stdout if line.startswith("o "))
        if ending == signal.SIGTERM:
            process.terminate()
            process.stdout.read()
    assert process.returncode == (10 if ending == signal.SIGTERM else -ending)
    assert command("check", "hard.opb", "best.txt", "--proof=p").exit_code == 0
    assert len(files(folder)) == 4


def test_a_full_disk_keeps_the_saved_files(solve, folder):
    save_a_run(folder)
    before = files(folder)
    output = solve("small.opb", "best.txt", "--proof=p", preexec_fn=limits(FSIZE=10))
    assert (output.code, output.status) == (1, "OPTIMUM FOUND")
    assert "cannot write the result to best.txt: File too large" in output.stderr
    assert files(folder) == before


@pytest.mark.parametrize(
    "arguments",
    [
        "--help",
        "base 3 5 7",
        "check small.opb best.txt",
        "check small.opb --formula=-",
        "convert small.opb - --to=lp",
        "convert small.opb /dev/stdout --to=lp",
    ],
)
def test_a_full_standard_output_is_one_line_of_error(binaries, folder, arguments):
    (folder / "best.txt").write_text(BEST)
    output = run(["sh", "-c", f'"$0" {arguments} > /dev/full', binaries / "optbase"])
    (line,) = output.stderr.splitlines()
    assert output.code == 1 and line.endswith("No space left on device")
