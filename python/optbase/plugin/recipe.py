"""The cffi recipe for the shared library through which the solver calls Python.

The library exports the functions of cstub/plugin_api.h. It does not link libpython: the loader
in cstub/ picks the one of the installation, and starts it before cffi would.
"""

import contextlib
import io
from pathlib import Path

LIBRARY = Path("optbase/plugin/liboptbase.so")

_C_SOURCE = """
#include "plugin_api.h"
#include "interpreter.h"

int optbase_plugin_attach(void) { return cffi_start_python() == 0; }
"""

# Left to cffi, a failure here would print a traceback and make every call return 0.
_INIT_CODE = """
from _optbase_plugin import ffi, lib
try:
    from optbase.plugin.entry import attach
    attach(ffi)
except BaseException as error:
    lib.optbase_plugin_refuse(f"{type(error).__name__}: {error}".encode(errors="replace"))
"""


def write_source(header: Path, output: Path) -> None:
    """Writes the C source of the library that implements `header`."""
    from cffi import FFI  # slow to import, and a build with nothing to do never needs it

    lines = header.read_text(encoding="utf-8").splitlines()
    ffi = FFI()
    ffi.embedding_api("\n".join(line for line in lines if not line.startswith("#")))
    ffi.cdef("void optbase_plugin_refuse(const char *cause);")
    ffi.set_source("_optbase_plugin", _C_SOURCE)
    ffi.embedding_init_code(_INIT_CODE)
    with contextlib.redirect_stdout(io.StringIO()):
        ffi.emit_c_code(str(output))
