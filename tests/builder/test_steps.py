from pathlib import Path

import pytest

from optbase.builder.errors import BuildError
from optbase.builder.steps import Step, run_steps
from optbase.builder.toolchain import compile_step


def compile_both(*flags):
    flags = ["-isystem", "up stream", *flags]
    run_steps(compile_step(Path(f"{name}.c"), Path(f"build/{name}.o"), flags) for name in "ab")


@pytest.fixture(autouse=True)
def compiled(project, made):
    (project / "up stream").mkdir()
    (project / "up stream/a.h").write_text("#define A 1\n")
    (project / "a.c").write_text("#include <a.h>\nint a = A;\n")
    (project / "b.c").write_text("int b = 2;\n")
    compile_both()
    assert sorted(made()) == ["a.o", "b.o"]


def test_second_build_does_nothing_even_if_a_file_was_written_again(made):
    Path("b.c").write_text("int b = 2;\n")
    compile_both()
    assert made() == []


def test_changed_header_recompiles_only_what_includes_it(made):
    Path("up stream/a.h").write_text("#define A 3\n")
    compile_both()
    assert made() == ["a.o"]


def test_changed_flags_recompile(made):
    compile_both("-O1")
    assert sorted(made()) == ["a.o", "b.o"]


@pytest.mark.parametrize("file", ["build/b.o", "build/records/build/b.o.json"])
def test_half_written_file_is_made_again(made, file):
    Path(file).write_bytes(Path(file).read_bytes()[:20])
    compile_both()
    assert made() == ["b.o"]


def test_interrupted_step_runs_again():
    output = Path("build/out")

    def interrupted():
        output.write_text("half")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_steps([Step(output, ["write"], [], action=interrupted)])
    run_steps([Step(output, ["write"], [], action=lambda: output.write_text("whole"))])
    assert output.read_text() == "whole"


def test_failure_shows_the_compilers_message():
    Path("b.c").write_text("int b = undeclared;\n")
    with pytest.raises(BuildError, match=r"(?s)cannot make build/b.o.*b.c:1:.*undeclared"):
        compile_both()


def test_bad_number_of_jobs_is_named(monkeypatch):
    monkeypatch.setenv("JOBS", "many")
    with pytest.raises(BuildError, match=r'JOBS: .*"many"'):
        compile_both()
