cimport cython

from optbase.encoding.clausifier cimport Clausifier
from optbase.encoding.gates cimport Ints

@cython.final
cdef class Template:
    cdef readonly Py_ssize_t variables, clauses
    cdef Py_ssize_t _inputs
    cdef Ints _words, _names

    @cython.locals(word=int, index=Py_ssize_t, shift=Py_ssize_t, places=dict)
    cdef int _read(self, Clausifier source, list literals, Py_ssize_t first) except -1
    @cython.locals(word=int, name=int, index=Py_ssize_t, shift=Py_ssize_t)
    cpdef int stamp(self, list literals, Clausifier target) except -1
