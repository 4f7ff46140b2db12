"""The compilers, and the facts about the running Python that compiled code depends on."""

import os
import shlex
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from optbase.builder.steps import BUILD, Step
from optbase.builder.systems import this_system

SYSTEM = this_system()
PYTHON_HEADERS = sysconfig.get_path("include")
PYTHON_VERSION: str = sysconfig.get_config_var("LDVERSION") or sysconfig.get_python_version()
MULTIARCH: str = sysconfig.get_config_var("MULTIARCH") or ""
LIBPYTHON = f"libpython{PYTHON_VERSION}.so.1.0"
EXTENSION_SUFFIX: str = sysconfig.get_config_var("EXT_SUFFIX")

OBJECTS = BUILD / "obj"
PYTHON_OBJECTS = OBJECTS / EXTENSION_SUFFIX.split(".")[1]


def c_compiler() -> list[str]:
    return _setting("CC") or list(SYSTEM.c_compiler)


def cxx_compiler() -> list[str]:
    return _setting("CXX") or list(SYSTEM.cxx_compiler)


def _setting(name: str) -> list[str]:
    """On Windows a backslash is part of a path."""
    text = os.environ.get(name, "")
    return shlex.split(text.replace("\\", "/") if os.name == "nt" else text)


def warning_flags() -> list[str]:
    """For the project's own C and C++. WERROR=1 turns warnings into errors."""
    return ["-Wall", "-Wextra", *(["-Werror"] if os.environ.get("WERROR") == "1" else [])]


def static_runtime_flags() -> list[str]:
    """Each shared library adds to every run's start-up, and the C++ runtime adds the most."""
    if sys.platform != "linux":
        return []
    query = subprocess.run([*cxx_compiler(), "-print-file-name=libstdc++.a"], capture_output=True)
    return ["-static-libstdc++"] if query.stdout.startswith(b"/") else []


def string_macros(**values: str) -> list[str]:
    return [f'-D{name}="{value}"' for name, value in values.items()]


def compile_step(source: Path, output: Path, flags: Sequence[str | Path]) -> Step:
    compiler = c_compiler() if source.suffix == ".c" else cxx_compiler()
    flags = [*flags, *SYSTEM.compile_flags, *_setting("OPTBASE_CFLAGS")]
    depfile = output.with_suffix(".d")
    # -MD, since -MMD would leave out the patched headers, which are included with -isystem.
    command = [*compiler, *flags, "-MD", "-MF", depfile, "-c", source, "-o", output]
    return Step(output, command, [source], depfile)


def link_step(compiler: list[str], objects: list[Path], output: Path, flags: list[str]) -> Step:
    return Step(output, [*compiler, *objects, *flags, "-o", output], objects)
