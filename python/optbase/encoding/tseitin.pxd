cimport cython

from optbase.encoding.clausifier cimport Clausifier
from optbase.encoding.gates cimport Gates, Ints

cdef int _DEFINED

@cython.final
cdef class Tseitin:
    cdef Gates _gates
    cdef Clausifier _clausifier
    cdef Ints _uses, _surveyed, _undefined, _stack, _terms, _operands

    @cython.locals(sign=int, index=Py_ssize_t, term=Py_ssize_t)
    cpdef int fix(self, int wire, int value) except -1
    @cython.locals(wire=int)
    cdef int _survey(self, list roots) except -1
    @cython.locals(wire=int, left=int, right=int)
    cdef int _flatten(self, bint is_or, Ints found) except -1
    cdef int _literal(self, int wire) except 0
    @cython.locals(wire=int, sign=int, name=int, index=Py_ssize_t, is_or=bint)
    cdef int _finish(self) except -1
