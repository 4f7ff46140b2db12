"""What other systems lack, taken away on this one; and the C sources, compiled for them."""

import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from optbase.builder import extensions, systems, toolchain
from optbase.builder.cadical import cadical_steps
from optbase.builder.errors import BuildError
from optbase.builder.levels import LIBRARY, MODULES, PYTHON, SOLVERS, choose_level

ROOT = Path(__file__).resolve().parents[2]

# The standard library and the dependencies choose by the platform too, so they come first.
AS_ON_WINDOWS = """
import concurrent.futures.thread, ctypes, os, pkgutil, signal, sqlite3, subprocess, sys, warnings
import click.testing, highspy, sysconfig
sysconfig.get_config_vars()
for name in "fcntl grp pty pwd resource termios tty posix".split():
    sys.modules[name] = None
for name in "fork killpg pipe2 sched_getaffinity setsid sysconf uname wait4".split():
    delattr(os, name)
for name in "SIGALRM SIGCHLD SIGKILL SIGPIPE SIGXCPU pthread_sigmask setitimer".split():
    delattr(signal, name)
sys.platform = "win32"
import optbase
"""
KNAPSACK = 'optbase.solve("examples/knapsack.opb"'


def printed(program, environment=None):
    command = [sys.executable, "-c", program]
    return subprocess.check_output(command, cwd=ROOT, env=environment, text=True).splitlines()


def test_every_module_imports_without_posix_but_those_that_only_linux_runs():
    program = """
from pathlib import Path
for file in sorted(Path("python").rglob("*.py")):
    name = ".".join(file.with_suffix("").parts[1:]).removesuffix(".__init__")
    if name.split(".")[1:2] not in (["cpmpy"], ["web"], ["plugin"]) and "plots" not in name:
        try:
            __import__(name)
        except (ImportError, AttributeError):
            print(name)
"""
    assert printed(AS_ON_WINDOWS + program) == [
        "optbase.compare.supervisor",
        "optbase.portfolio.workers",
    ]


def test_library_works_without_posix_and_the_rest_says_that_it_needs_linux():
    program = f"""
from optbase.cli import main
with warnings.catch_warnings(record=True) as caught:
    print({KNAPSACK}, threads=2).objective, caught[0].message)
print({KNAPSACK}, search="linear_relaxation,cutting_planes").objective)
for arguments in ("base 16 30 54 60", "compare examples/knapsack.opb"):
    result = click.testing.CliRunner().invoke(main, arguments)
    print(result.exit_code, result.stderr.strip())
"""
    assert printed(AS_ON_WINDOWS + program) == [
        "-21018 several workers need Linux: solving with one",
        "-21018",
        "0 ",
        "1 Error: running solvers under limits needs Linux",
    ]


def test_solve_goes_on_without_cadical_unless_a_sat_search_is_named(uncompiled):
    program = f"""
import optbase
print({KNAPSACK}).objective)
solver = optbase.Solver()
solver.add([1, 2, 3], [2, 3, 4], ">=", 6)
print(solver.solve([-3]).core, solver.solve([-2]).model)
try:
    solver.solve(search="core_guided")
except ModuleNotFoundError as error:
    print(error)
"""
    optimum, answers, refusal = printed(program, uncompiled)
    assert (optimum, answers) == ("-21018", "[-3] {1: True, 2: False, 3: True}")
    assert refusal.startswith("the search core_guided needs CaDiCaL")


@pytest.mark.parametrize(
    ("settings", "level", "reason"),
    [
        ({}, SOLVERS, ""),
        ({"CXX": "absent++"}, MODULES, "absent++"),
        ({"CC": "false"}, PYTHON, "cannot compile with false"),
        ({"OPTBASE_BUILD": "library"}, LIBRARY, "OPTBASE_BUILD was library"),
    ],
)
def test_pip_builds_the_most_that_it_can(monkeypatch, settings, level, reason):
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    found, why = choose_level()
    assert (found, reason in why, bool(why)) == (level, True, bool(reason))


def test_pip_builds_the_library_on_another_system(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert choose_level() == (LIBRARY, "MiniSat+ builds only on Linux, with CPython.")


@pytest.mark.parametrize(("level", "message"), [("library", r"absent\+\+"), ("all", 'found "all"')])
def test_level_that_is_demanded_is_built_or_fails(monkeypatch, level, message):
    monkeypatch.setenv("OPTBASE_BUILD", level)
    monkeypatch.setenv("CXX", "absent++")
    with pytest.raises(BuildError, match=message):
        choose_level()


def test_integers_that_cython_infers_have_64_bits_on_windows(project, monkeypatch):
    """Here `long` has 64 bits anyway, so this reads the C."""
    system = systems.System(["gcc", "-O0"], [], [], ["-shared"], has_short_long=True)
    monkeypatch.setattr(toolchain, "SYSTEM", system)
    extensions.PACKAGES.mkdir()
    Path("python/powers.py").write_text(
        "# cython: infer_types=True\n"
        "def power():\n    total = 1\n    total <<= 40\n    return total\n"
    )
    extensions.build_extensions(extensions.PACKAGES)
    code = (toolchain.PYTHON_OBJECTS / "powers.c").read_text()
    assert "long long __pyx_v_total;" in code
    assert "PyLong_FromLongLong(__pyx_v_total)" in code


@pytest.mark.install
@pytest.mark.parametrize("target", ["x86_64-windows-gnu", "aarch64-macos", "x86_64-macos"])
def test_handwritten_sources_compile_for_another_system(target, tmp_path, monkeypatch):
    """All but lanes.h, which needs that system's Python.h. Unoptimised, and not linked."""
    zig = Path(find_spec("ziglang").origin).with_name("zig")
    system = systems.windows("win-amd64", Path()) if "windows" in target else systems.macos()
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr(toolchain, "SYSTEM", system)
    monkeypatch.setenv("CC", shlex.join([str(zig), "cc", "-target", target]))
    monkeypatch.setenv("CXX", shlex.join([str(zig), "c++", "-target", target]))
    monkeypatch.setenv("OPTBASE_CFLAGS", "-O0 -g0 -fno-sanitize=undefined")
    (loops := tmp_path / "loops.c").write_text(
        '#include "python/optbase/base/vectors.h"\n'
        "long long quotients(int width) { return divide(width, 0, 0, 0, 0, 1, 0, 0); }\n"
    )
    *_, kitten, interface = cadical_steps(Path("build/src/cadical"))
    for step in (toolchain.compile_step(loops, loops, ["-I."]), kitten, interface):
        command = [*step.command[: step.command.index("-MD")], "-c", *step.inputs]
        subprocess.run([*command, "-o", tmp_path / "out.o"], check=True)
