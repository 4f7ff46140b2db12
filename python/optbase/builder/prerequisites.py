"""What a build needs of the machine, and the Debian packages that provide it."""

import importlib.util
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from optbase.builder import toolchain
from optbase.builder.errors import BuildError
from optbase.builder.steps import run_command

_HEADERS = {"gmpxx.h": "libgmp-dev"}


def check_prerequisites(*, venv: bool = False) -> None:
    """Reports all that is missing at once, with one command that installs it."""
    if sys.platform != "linux" or platform.python_implementation() != "CPython":
        raise BuildError("MiniSat+ builds only on Linux, with CPython.")
    missing = _missing_tools() | _missing_parts_of_python(venv)
    if not missing:
        return
    lines = [f"this machine lacks {', '.join(missing)}."]
    if packages := " ".join(dict.fromkeys(filter(None, missing.values()))):
        lines.append(f"On Debian or Ubuntu: sudo apt-get install {packages}")
    if None in missing.values():
        lines.append(
            f"The Python in {sys.base_prefix} cannot be embedded. Use one that was configured with "
            "--enable-shared, such as the system's: make PYTHON=/usr/bin/python3"
        )
    raise BuildError("\n".join(lines))


def check_c_compiler() -> None:
    """For the compiled modules."""
    if platform.python_implementation() != "CPython":
        raise BuildError("the compiled modules need CPython.")
    _probe(toolchain.c_compiler(), "probe.c", "#include <Python.h>\n__int128 wide;\n")


def check_cxx_compiler() -> None:
    """For CaDiCaL."""
    _probe(toolchain.cxx_compiler(), "probe.cpp", "#include <optional>\nstd::optional<int> one;\n")


def _probe(compiler: list[str], name: str, code: str) -> None:
    """A program of that name is not enough: on macOS it may only offer to install a compiler."""
    flags = [*toolchain.SYSTEM.compile_flags, "-isystem", toolchain.PYTHON_HEADERS]
    flags += ["-std=gnu++17"] * name.endswith(".cpp")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, name)
        source.write_text(code)
        command: list[str | Path] = [*compiler, *flags, "-c", source]
        run_command([*command, "-o", source.with_suffix(".o")], f"compile with {compiler[0]}")


def _missing_tools() -> dict[str, str | None]:
    cxx = toolchain.cxx_compiler()
    programs = {toolchain.c_compiler()[0]: "gcc", cxx[0]: "g++"}
    missing: dict[str, str | None] = {
        program: package for program, package in programs.items() if not shutil.which(program)
    }
    for header, package in _HEADERS.items():
        if cxx[0] in missing:
            if not any(Path("/usr/include").glob(header)):
                missing[header] = package
        elif not _has_header(cxx, header):
            missing[header] = package
    return missing


def _has_header(compiler: list[str], header: str) -> bool:
    probe = f"#if !__has_include(<{header}>)\n#error\n#endif\n".encode()
    result = subprocess.run([*compiler, "-E", "-x", "c++", "-"], input=probe, capture_output=True)
    return result.returncode == 0


def _missing_parts_of_python(venv: bool) -> dict[str, str | None]:
    """No package helps a Python that is not the system's."""
    python = f"python{toolchain.PYTHON_VERSION}"
    prefix = Path(sys.base_prefix)
    missing = {}
    if not Path(toolchain.PYTHON_HEADERS, "Python.h").is_file():
        missing["Python.h"] = f"{python}-dev"
    folders = ("lib", "lib64", f"lib/{toolchain.MULTIARCH}")  # where cstub/installation.c looks
    if not any((prefix / folder / toolchain.LIBPYTHON).is_file() for folder in folders):
        missing[toolchain.LIBPYTHON] = f"lib{python}"
    if venv and importlib.util.find_spec("ensurepip") is None:
        missing["Python's ensurepip"] = f"{python}-venv"
    return {part: package if prefix == Path("/usr") else None for part, package in missing.items()}
