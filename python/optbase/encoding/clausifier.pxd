cimport cython

from optbase.encoding.gates cimport Gates, Ints

cdef int _SPARE_LITERALS, _SPREAD_LITERALS, _ROOT

@cython.final
cdef class Clausifier:
    cdef public Py_ssize_t top_id, clauses
    cdef Gates _gates
    cdef Ints output, _uses, _width, _in_clause, _order, _stack, _clause, _undefined

    cpdef Py_ssize_t new_variable(self) except -1
    cdef int end_clause(self) except -1
    @cython.locals(wire=int)
    cdef int _survey(self, list roots) except -1
    @cython.locals(width=cython.longlong, side=int, is_and=bint, alike=bint)
    cdef int _measure(self, int wire) noexcept
    cdef int _finish(self) except -1
    cdef int _literal(self, int wire) except 0
    @cython.locals(forced=bint, is_or=bint)
    cdef int _imply(self, int root, int head) except -1
    @cython.locals(wire=int, unnamed=bint, shared=bint, lone_or=bint, spread=int, extra=cython.longlong)
    cdef int _gather(self, int term, bint forced) except -1
    @cython.locals(literal=int)
    cdef int _emit(self, int head) except -1
