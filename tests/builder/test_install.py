"""Installs a copy of the project with pip, deletes the copy, and uses what was installed."""

import csv
import json
import os
import shutil
import subprocess
import sys
import venv
from importlib.metadata import version
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

ROOT = Path(__file__).resolve().parents[2]
PROBLEM = "min: +16 x1 +30 x2 +54 x3 ;\n+3 x1 +5 x2 +7 x3 >= 8 ;\n"


def output(*command, cwd=None):
    return subprocess.check_output(command, cwd=cwd, text=True)


def copy_project(copy):
    listing = output(
        "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT
    )
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)


def as_wheel(copy):
    """Starts from the checkout's downloads and objects, which the builder checks by content."""
    for folder in ("vendor", "build/obj", "build/records"):
        shutil.copytree(ROOT / folder, copy / folder, dirs_exist_ok=True)
    output(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", copy / "dist", copy)
    (wheel,) = copy.glob("dist/*.whl")
    return wheel


def as_git_url(copy):
    """pip clones, and the builder fetches, patches and compiles everything but CaDiCaL's objects.

    Those take minutes, and `make` has just made them with the same code. The builder accepts them
    only if their commands, and the sources that it fetches here, are the same to the byte.
    """
    for folder in ("build/obj/cadical", "build/records/build/obj/cadical"):
        shutil.copytree(ROOT / folder, copy / folder)
    identity = ("-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for arguments in (("init", "-q"), ("add", "-f", "."), (*identity, "commit", "-qm", "Copy")):
        output("git", *arguments, cwd=copy)
    return f"git+{copy.as_uri()}"


@pytest.fixture(scope="module", params=[as_wheel, as_git_url])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    copy, prefix = folder / "the checkout", folder / "an environment"
    copy_project(copy)
    venv.create(prefix, symlinks=True, with_pip=True)
    output(prefix / "bin/python", "-m", "pip", "install", request.param(copy))
    shutil.rmtree(copy)
    return prefix


@pytest.fixture
def run(prefix, tmp_path):
    """Runs an installed command through a link, in another folder, with no environment."""
    (tmp_path / "tiny.opb").write_text(PROBLEM)

    def run(name, *arguments):
        link = tmp_path / name
        link.symlink_to(prefix / "bin" / name)
        return subprocess.run(
            [link, *arguments], cwd=tmp_path, env={}, capture_output=True, text=True, timeout=120
        )

    return run


@pytest.mark.parametrize("flags", [[], ["-cs"], ["-cs", "--classic"]])
def test_solver_finds_the_optimum(run, flags):
    result = run("minisatp+", "--base=hashbb", *flags, "tiny.opb")
    assert result.returncode == 30, result.stderr
    assert "o 46" in result.stdout.splitlines()


def test_version_names_the_project_and_both_upstreams(run):
    text = run("minisatp+", "--version").stdout
    for part in (version("optbase"), "MiniSat+ 1.0", "CaDiCaL 3.0.0"):
        assert part in text


def test_base_command_gives_the_papers_cost(run):
    result = run("optbase", "base", "16", "30", "54", "60", "--cost", "sum_digits", "--json")
    assert json.loads(result.stdout)["cost"] == 9


def test_python_programs_reach_cadical(prefix):
    program = (
        "from optbase.sat.cadical import Cadical; solver = Cadical(); "
        "solver.add_clauses([1, 2, 0], 2); print(solver.solve([-1], None), list(solver.model(2)))"
    )
    assert output(prefix / "bin/python", "-I", "-c", program) == "True [0, 1]\n"


def test_compare_finds_both_solvers(run, tmp_path):
    result = run("optbase", "compare", "tiny.opb", "--out", "out")
    assert result.returncode == 0, result.stderr
    rows = list(csv.DictReader((tmp_path / "out/results.csv").read_text().splitlines()))
    assert {row["objective"] for row in rows} == {"46"}
    assert "stock" in {row["config"] for row in rows}
    assert len(rows) > 1


def test_package_holds_compiled_modules_types_and_upstream_licences(prefix):
    (packages,) = prefix.glob("lib/python*/site-packages")
    marked = [f for f in packages.glob("optbase/**/*.py") if f.read_text().startswith("# cython:")]
    assert marked
    for module in marked:
        assert list(module.parent.glob(f"{module.stem}.*.so"))
    assert (packages / "optbase/py.typed").exists()
    licences = "".join(file.read_text() for file in packages.glob("optbase-*/**/LICENSE*"))
    assert "Niklas Een" in licences
    assert "Armin Biere" in licences


def test_install_without_a_compiler_gives_the_library_uncompiled(tmp_path):
    copy, prefix = tmp_path / "the checkout", tmp_path / "an environment"
    copy_project(copy)
    venv.create(prefix, symlinks=True, with_pip=True)
    python, environment = prefix / "bin/python", {**os.environ, "PATH": str(prefix / "bin")}
    for name in ("CC", "CXX", "OPTBASE_BUILD"):
        environment.pop(name, None)
    subprocess.run([python, "-m", "pip", "install", copy], env=environment, check=True)
    shutil.rmtree(copy)
    assert not list(prefix.glob("lib/*/*/optbase/**/*.so"))

    (tmp_path / "tiny.opb").write_text(PROBLEM)
    program = (
        "import optbase; print(optbase.optimal_base([16, 30, 54, 60], 'sum_digits').base, "
        "list(optbase.encode([1, 2], [2, 3], '>=', 4)), optbase.solve('tiny.opb').objective)"
    )
    assert output(python, "-I", "-c", program, cwd=tmp_path) == output(
        sys.executable, "-c", program, cwd=tmp_path
    )
    for command in (["minisatp+"], ["optbase", "compare"]):
        done = subprocess.run(
            [*command, "tiny.opb"], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 1
        assert "installed without minisatp+" in done.stderr
        assert "apt-get install gcc g++" in done.stderr


def test_binaries_name_no_path_of_the_building_machine(prefix):
    for binary in (*prefix.glob("bin/minisat*"), *prefix.glob("lib/*/*/optbase/**/*.so")):
        content = binary.read_bytes()
        assert b"the checkout" not in content
        assert f"{sys.base_prefix}/lib/libpython".encode() not in content
