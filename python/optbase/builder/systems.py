"""What compiling and linking a module needs on each operating system."""

import os
import shlex
import sys
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path


@dataclass(frozen=True)
class System:
    """The compilers are the defaults. Any other must take GCC's flags."""

    c_compiler: Sequence[str]
    cxx_compiler: Sequence[str]
    compile_flags: Sequence[str] = ()
    module_flags: Sequence[str] = ()
    sat_module_flags: Sequence[str] = ()
    bare_suffix: str = ".so"
    has_short_long: bool = False


def linux() -> System:
    # libgcc stays shared: Python ends a daemon thread by unwinding it, with that library.
    return System(
        ["gcc"],
        ["g++"],
        module_flags=["-shared", "-Wl,--as-needed", "-lm"],
        sat_module_flags=[
            "-shared",
            "-pthread",
            "-Wl,--as-needed,--gc-sections,--exclude-libs,ALL",
        ],
    )


def macos() -> System:
    """Python's symbols come from the process. ARCHFLAGS names the processors, as for setuptools."""
    processors = shlex.split(os.environ.get("ARCHFLAGS", ""))
    flags = ["-shared", "-undefined", "dynamic_lookup", "-Wl,-dead_strip", *processors]
    return System(["cc"], ["c++"], processors, flags, flags)


def windows(platform: str, library: Path) -> System:
    """MSVC has no 128-bit integers, so pip brings Clang along, in the package `ziglang`.

    It links with the C runtime of Python itself, and puts the C++ runtime inside the module.
    Without a target it would use every instruction that this processor has.
    """
    found = find_spec("ziglang")
    zig = str(Path(found.origin).with_name("zig")) if found and found.origin else "zig"
    processor = {"win-amd64": "x86_64", "win-arm64": "aarch64"}.get(platform, "x86")
    target = ["-target", f"{processor}-windows-gnu"]
    flags = ["-shared", "-s", str(library)]
    return System(
        [zig, "cc", *target],
        [zig, "c++", *target],
        ["-DMS_WIN64", "-DNUNLOCKED", "-g0"],  # for Python's headers, and for CaDiCaL's
        flags,
        [*flags, "-lpsapi"],
        bare_suffix=".pyd",
        has_short_long=True,
    )


def this_system() -> System:
    if sys.platform == "win32":
        name = "python{}{}.lib".format(*sys.version_info)
        return windows(sysconfig.get_platform(), Path(sys.base_prefix, "libs", name))
    return macos() if sys.platform == "darwin" else linux()
