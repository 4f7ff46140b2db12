"""Compiles the package's native parts: its Cython modules, CaDiCaL's module and the plugin."""

import re
import sys
from importlib.metadata import version
from pathlib import Path
from types import ModuleType

from optbase.builder import toolchain
from optbase.builder.cadical import cadical_steps, prepare_cadical
from optbase.builder.steps import Step, run_command, run_steps
from optbase.builder.toolchain import EXTENSION_SUFFIX, PYTHON_OBJECTS, compile_step, link_step
from optbase.plugin import recipe as plugin_recipe
from optbase.sat import recipe as sat_recipe

PACKAGES = Path("python")
_STUB = Path("cstub")
_FLAGS = ("-fPIC", "-fwrapv", "-DNDEBUG", "-isystem", toolchain.PYTHON_HEADERS)
_STUB_FLAGS = ("-O2", *_FLAGS, f"-I{_STUB}")


def build_extensions(destination: Path) -> list[Path]:
    """Compiles each module whose first line is `# cython:`, to its place under `destination`."""
    modules = [file for file in sorted(PACKAGES.rglob("*.py")) if _is_marked(file)]
    translations, compilations, links = [], [], []
    for module in modules:
        name = module.relative_to(PACKAGES)
        code = PYTHON_OBJECTS / name.with_suffix(".c")
        translations.append(_translation(module, code))
        flags = ["-O3", *_FLAGS, f"-I{module.parent}", f"-I{PACKAGES}"]
        compilations.append(compile_step(code, code.with_suffix(".o"), flags))
        links.append(_link(compilations[-1:], destination / name.with_suffix(EXTENSION_SUFFIX)))
    for steps in (translations, compilations, links):
        run_steps(steps)

    built = [step.output for step in links]
    for leftover in set(destination.rglob(f"*{EXTENSION_SUFFIX}")).difference(built):
        leftover.unlink()  # it would hide a module that is no longer compiled
    return built


def build_plugin(destination: Path) -> Path:
    """Makes the library that the solver loads, at its place under `destination`."""
    compilations = [
        _cffi_compilation(plugin_recipe, "plugin"),
        compile_step(
            _STUB / "interpreter.c",
            PYTHON_OBJECTS / "interpreter.o",
            [*_STUB_FLAGS, *toolchain.warning_flags()],
        ),
    ]
    run_steps(compilations)
    library = destination / plugin_recipe.LIBRARY
    run_steps([_link(compilations, library)])
    return library


def build_sat_module(destination: Path) -> Path:
    """Makes the module that holds CaDiCaL, at its place under `destination`."""
    compilations = [*cadical_steps(prepare_cadical()), _cffi_compilation(sat_recipe, "sat")]
    run_steps(compilations)
    flags = [*toolchain.SYSTEM.sat_module_flags, *toolchain.static_runtime_flags()]
    library = destination / sat_recipe.LIBRARY.with_suffix(toolchain.SYSTEM.bare_suffix)
    objects = [step.output for step in compilations]
    run_steps([link_step(toolchain.cxx_compiler(), objects, library, flags)])
    return library


def _cffi_compilation(recipe: ModuleType, name: str) -> Step:
    """Has the recipe of optbase.NAME write the C for cstub/NAME_api.h, and returns its step."""
    header, code = _STUB / f"{name}_api.h", PYTHON_OBJECTS / f"{name}.c"
    inputs = [header, PACKAGES / "optbase" / name / "recipe.py"]
    description = ["cffi", version("cffi")]
    run_steps([Step(code, description, inputs, action=lambda: recipe.write_source(header, code))])
    return compile_step(code, code.with_suffix(".o"), _STUB_FLAGS)


def _is_marked(module: Path) -> bool:
    return module.read_bytes().startswith(b"# cython:")


def _translation(module: Path, code: Path) -> Step:
    """Names no interpreter, since pip builds with a new one each time."""
    arguments = ["-3", "--depfile", f"-I{PACKAGES}", str(module), "-o", str(code)]

    def translate() -> None:
        run_command([sys.executable, "-m", "cython", *arguments], f"translate {module}")
        text = _with_safe_comprehensions(code.read_bytes())
        code.write_bytes(_with_wide_longs(text) if toolchain.SYSTEM.has_short_long else text)

    description = ["cython", version("cython"), *arguments, "safe comprehensions"]
    inputs = [module, module.with_suffix(".pxd")]  # the depfile adds what these cimport
    return Step(code, description, inputs, code.with_suffix(".c.dep"), translate)


def _with_safe_comprehensions(code: bytes) -> bytes:
    """Cython 3.3 frees an item twice if a comprehension's list cannot grow."""
    append = rb"(int result = PyList_Append\(list, x\);\s+)(Py_DECREF\(x\);)"
    return re.sub(append, rb"\1if (result == 0) \2", code)


def _with_wide_longs(code: bytes) -> bytes:
    """Cython infers `long` from an integer literal, and the modules count on its 64 bits."""
    code = re.sub(rb"(?m)^  long (?=__pyx_[vt]_\w+;)", b"  long long ", code)
    return re.sub(rb"= __Pyx_PyLong_From_long\(", b"= PyLong_FromLongLong(", code)


def _link(compilations: list[Step], library: Path) -> Step:
    objects = [step.output for step in compilations]
    return link_step(toolchain.c_compiler(), objects, library, [*toolchain.SYSTEM.module_flags])
