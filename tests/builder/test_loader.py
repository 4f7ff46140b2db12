"""The C stub, in an installation that is put together from the checkout and then damaged."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import _cffi_backend
import pytest

import optbase
from optbase.builder.locate import find_binary
from optbase.builder.toolchain import PYTHON_VERSION
from optbase.plugin.recipe import LIBRARY

PACKAGES = f"lib/python{PYTHON_VERSION}/site-packages"
CFFI = Path(_cffi_backend.__file__)
ENTRY = f"{PACKAGES}/optbase/plugin/entry.py"
TINY = "min: +16 x1 +30 x2 +54 x3 ;\n+3 x1 +5 x2 +7 x3 >= 8 ;\n"


@pytest.fixture
def prefix(tmp_path, binaries):
    prefix = tmp_path / "a préfix"
    venv.create(prefix, symlinks=True)
    shutil.copy(binaries / "minisatp+", prefix / "bin")
    shutil.copytree(Path(optbase.__file__).parent, prefix / PACKAGES / "optbase")
    (prefix / PACKAGES / CFFI.name).symlink_to(CFFI)
    (prefix / "tiny.opb").write_text(TINY)
    return prefix


def solve(prefix, **environment):
    command = [prefix / "bin/minisatp+", "--classic", "-cs", "tiny.opb"]
    return subprocess.run(
        command, cwd=prefix, env=environment, capture_output=True, text=True, timeout=60
    )


def assert_solves(result):
    assert (result.returncode, result.stderr) == (30, "")
    assert "o 46" in result.stdout.splitlines()


def test_users_python_settings_and_working_directory_are_ignored(prefix):
    (prefix / "optbase.py").write_text("raise SystemExit('the wrong optbase')")
    assert_solves(solve(prefix, PYTHONHOME="/absent", PYTHONPATH=str(prefix), PATH="/absent"))


def test_cffi_is_found_wherever_the_interpreter_finds_it(prefix):
    (prefix / PACKAGES / CFFI.name).unlink()
    (prefix / PACKAGES / "elsewhere.pth").write_text(f"{CFFI.parent}\n")
    assert_solves(solve(prefix))


def test_interpreter_may_be_a_copy(prefix):
    (prefix / "bin/python").unlink()
    shutil.copy(sys.executable, prefix / "bin/python")
    assert_solves(solve(prefix))


def test_outside_a_virtual_environment_the_optbase_script_names_the_interpreter(prefix):
    for file in (prefix / "pyvenv.cfg", *prefix.glob("bin/python*")):
        file.unlink()
    (prefix / "bin/optbase").write_text(f"#!{sys.base_prefix}/bin/python{PYTHON_VERSION}\n")
    assert_solves(solve(prefix))


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        (f"{PACKAGES}/{LIBRARY}", None, f"found no {LIBRARY}"),
        (f"{PACKAGES}/{LIBRARY}", "not a library", LIBRARY.name),
        (f"{PACKAGES}/{CFFI.name}", None, "No module named '_cffi_backend'"),
        ("bin/python", None, f"found no python{PYTHON_VERSION}"),
        (ENTRY, None, "No module named 'optbase.plugin.entry'"),
        (ENTRY, "def attach(ffi):\n    raise ValueError('no luck')", "ValueError: no luck"),
    ],
)
def test_damage_is_an_error_with_its_cause_and_cure(prefix, file, content, cause):
    (prefix / file).unlink()
    if content:
        (prefix / file).write_text(content)
    result = solve(prefix)
    assert result.returncode == 1
    assert cause in result.stderr
    assert "reinstall optbase" in result.stderr
    assert "Traceback" not in result.stderr


def test_python_that_cannot_be_embedded_gets_the_cure(prefix):
    (prefix / "bin/python").unlink()
    (prefix / "bin/python").touch()
    (prefix / "pyvenv.cfg").write_text(f"home = {prefix}/bin\n")
    result = solve(prefix)
    assert result.returncode == 1
    assert "--enable-shared" in result.stderr


def test_directory_as_standard_input_matters_only_if_it_is_read(binaries, tmp_path):
    (tmp_path / "tiny.opb").write_text(TINY)
    directory = os.open(tmp_path, os.O_RDONLY)
    from_file, from_input = (
        subprocess.run(
            [binaries / "minisatp+", "-cs", name], stdin=directory, capture_output=True, text=True
        )
        for name in (tmp_path / "tiny.opb", "-")
    )
    os.close(directory)
    assert_solves(from_file)
    assert from_input.returncode == 1
    assert from_input.stderr.endswith("<stdin>: cannot read: Is a directory\n")


def test_checkout_finds_its_own_binaries(binaries):
    assert find_binary("minisat+-stock") == binaries / "minisat+-stock"
    with pytest.raises(FileNotFoundError, match="make minisatp-patched"):
        find_binary("absent")
