"""The cffi recipe for `optbase.sat._cadical`, the module that holds cstub/sat_api.h."""

import contextlib
import io
import re
from pathlib import Path

LIBRARY = Path("optbase/sat/_cadical.so")

# In C, because a signal handler can raise between any two steps of a callback written in Python,
# and cffi would print that exception and drop it.
_C_SOURCE = """
#include "sat_api.h"

/* `call` is a list that holds a function or None. What is raised takes its place. */
static int run_python(void *call) {
    const PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *poll = PyList_GetItem(call, 0), *type, *error, *traceback;
    if (PyErr_CheckSignals() == 0 && poll != Py_None) Py_DecRef(PyObject_CallObject(poll, NULL));
    PyErr_Fetch(&type, &error, &traceback);
    const int raised = type != NULL;
    if (raised) {
        PyErr_NormalizeException(&type, &error, &traceback);
        if (traceback) PyException_SetTraceback(error, traceback);
        PyList_SetItem(call, 0, error);
        Py_DecRef(type);
        Py_DecRef(traceback);
    }
    PyGILState_Release(gil);
    return !raised;
}

static const optbase_sat_poll python_poll = run_python;
"""


def write_source(header: Path, output: Path) -> None:
    """Writes the C source of the module that wraps `header`."""
    from cffi import FFI  # slow to import, and a build with nothing to do never needs it

    ffi = FFI()
    ffi.cdef(re.sub(r"(?m)^#.*", "", header.read_text(encoding="utf-8")))
    ffi.cdef("static const optbase_sat_poll python_poll;")
    ffi.set_source("optbase.sat._cadical", _C_SOURCE)
    with contextlib.redirect_stdout(io.StringIO()):
        ffi.emit_c_code(str(output))
