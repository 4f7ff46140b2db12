"""Compiles CaDiCaL and its C interface."""

from fnmatch import fnmatch
from pathlib import Path

from optbase.builder import toolchain
from optbase.builder.pins import read_pin
from optbase.builder.sources import VENDOR, prepare_source
from optbase.builder.steps import Step
from optbase.builder.toolchain import OBJECTS, compile_step

_PATCHES = Path("patches/cadical")
_INTERFACE = Path("cstub/sat_api.cpp")
_PROGRAMS = ("cadical.cpp", "mobical.cpp", "ccadical.cpp", "ipasir.cpp")

# A few large units compile much faster than many small ones that all read the same headers. A file
# joins the first unit that it matches, and files whose local names clash are kept apart.
_UNITS = {
    "a-c": ("[a-c]*",),
    "d-l": ("[d-l]*", "walk_full_occs.cpp"),
    "m-r": ("[m-r]*", "v*"),
    "s-z": ("*",),
}

# The interface reads CaDiCaL's own headers, so it needs the same macros.
_FLAGS = (
    *("-fPIC", "-fvisibility=hidden", "-ffunction-sections", "-fdata-sections"),
    *("-DNDEBUG", "-DQUIET", "-DNBUILD", "-DNTRACING", "-DNCLOSEFROM"),
)
_CXX_FLAGS = ("-std=gnu++17", "-fvisibility-inlines-hidden", *_FLAGS)


def prepare_cadical() -> Path:
    """The folder that holds the patched release."""
    return prepare_source("cadical", read_pin(VENDOR, "cadical"), sorted(_PATCHES.glob("*.patch")))


def cadical_steps(tree: Path) -> list[Step]:
    """The steps that make every object behind cstub/sat_api.h."""
    objects = OBJECTS / tree.name
    steps = [
        compile_step(unit, objects / f"{unit.stem}.o", ["-O3", "-w", *_CXX_FLAGS])
        for unit in _write_units(tree)
    ]
    kitten_flags = ["-O3", "-w", "-fexceptions", *_FLAGS]  # std::bad_alloc passes through it
    own_flags = ["-O2", *toolchain.warning_flags(), *_CXX_FLAGS, "-isystem", str(tree / "src")]
    return [
        *steps,
        compile_step(tree / "src/kitten.c", objects / "kitten.o", kitten_flags),
        compile_step(_INTERFACE, objects / "sat_api.o", own_flags),
    ]


def _write_units(tree: Path) -> list[Path]:
    names = [file.name for file in sorted(tree.glob("src/*.cpp")) if file.name not in _PROGRAMS]
    units = []
    for stem, patterns in _UNITS.items():
        members = [name for name in names if any(fnmatch(name, pattern) for pattern in patterns)]
        names = [name for name in names if name not in members]
        units.append(tree / f"{stem}.cpp")
        units[-1].write_text("".join(f'#include "src/{name}"\n' for name in members))
    return units
