"""Compiles and links `minisat+-stock` and `minisatp+`."""

import sys
from collections.abc import Sequence
from pathlib import Path

from optbase.builder import toolchain
from optbase.builder.pins import read_pin
from optbase.builder.sources import VENDOR, prepare_source
from optbase.builder.steps import Step, run_steps
from optbase.builder.toolchain import OBJECTS, compile_step, link_step, string_macros
from optbase.plugin.recipe import LIBRARY

_PATCHES = Path("patches")
_ADDED = _PATCHES / "src"
_STUB = Path("cstub")
_REPLACED = ("Main.C", "PbParser.C")

# MiniSat+ compares references with NULL and puns types, which a modern compiler would exploit.
_MINISATP_FLAGS = (
    *("-std=gnu++98", "-fpermissive", "-O3", "-DNDEBUG", "-w", "-D_FILE_OFFSET_BITS=64"),
    *("-fno-delete-null-pointer-checks", "-fno-strict-aliasing"),
)
_ADDED_FLAGS = ("-std=gnu++17", "-O2", "-DNDEBUG", "-fno-strict-aliasing")


def build_solvers(folder: Path, version: str) -> Path:
    """Leaves both solvers in `folder`, and returns the folder of MiniSat+ as released."""
    minisatp_pin, cadical_pin = read_pin(VENDOR, "minisatp"), read_pin(VENDOR, "cadical")
    stock = prepare_source("stock", minisatp_pin)
    patched = prepare_source("patched", minisatp_pin, sorted(_PATCHES.glob("*.patch")))
    versions = string_macros(
        OPTBASE_VERSION=version,
        MINISATP_VERSION=minisatp_pin.version,
        CADICAL_VERSION=cadical_pin.version,
    )

    stock_steps = _minisatp_steps(stock)
    patched_steps = [
        *_added_steps([patched, patched / "ADTs"], versions),
        *_stub_steps(),
        *_minisatp_steps(patched, [f"-I{_ADDED}"], without=_REPLACED),
    ]
    run_steps(patched_steps + stock_steps)
    libraries = ["-lgmpxx", "-lgmp", "-ldl", "-pthread", *["-lrt"] * (sys.platform == "linux")]
    run_steps(
        [
            _link(patched_steps, folder / "minisatp+", libraries),
            _link(stock_steps, folder / "minisat+-stock", libraries),
        ]
    )
    return stock


def _minisatp_steps(
    tree: Path, more_flags: Sequence[str] = (), without: Sequence[str] = ()
) -> list[Step]:
    includes = [f"-I{tree}", f"-I{tree}/ADTs", "-include", "Global.h", "-include", "Main.h"]
    flags = [*_MINISATP_FLAGS, *includes, *more_flags]
    sources = [source for source in sorted(tree.rglob("*.C")) if source.name not in without]
    return _compile_all(sources, tree, OBJECTS / tree.name, flags)


def _added_steps(upstream: list[Path], versions: list[str]) -> list[Step]:
    flags = [*_ADDED_FLAGS, *toolchain.warning_flags(), f"-I{_ADDED}", f"-I{_STUB}", *versions]
    for folder in upstream:
        flags += ["-isystem", str(folder)]
    return _compile_all(sorted(_ADDED.rglob("*.cpp")), _ADDED, OBJECTS / "added", flags)


def _stub_steps() -> list[Step]:
    macros = string_macros(
        PYTHON_VERSION=toolchain.PYTHON_VERSION,
        LIBPYTHON=toolchain.LIBPYTHON,
        MULTIARCH=toolchain.MULTIARCH,
        PLUGIN_LIBRARY=str(LIBRARY),
    )
    flags = ["-O2", *toolchain.warning_flags(), *macros]
    sources = [_STUB / "loader.c", _STUB / "installation.c"]
    return _compile_all(sources, _STUB, toolchain.PYTHON_OBJECTS / "cstub", flags)


def _compile_all(sources: list[Path], tree: Path, objects: Path, flags: list[str]) -> list[Step]:
    return [
        compile_step(source, objects / source.relative_to(tree).with_suffix(".o"), flags)
        for source in sources
    ]


def _link(steps: list[Step], binary: Path, libraries: list[str]) -> Step:
    if runtime := toolchain.static_runtime_flags():
        runtime.append("-static-libgcc")
    objects = [step.output for step in steps]
    return link_step(
        toolchain.cxx_compiler(), objects, binary, [*runtime, "-Wl,--as-needed", *libraries]
    )
