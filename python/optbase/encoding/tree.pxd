cimport cython

from optbase.encoding.gates cimport Gates, Ints
from optbase.encoding.signals cimport check_signals

@cython.final
cdef class Tree:
    cdef readonly Py_ssize_t clauses
    cdef readonly bint complete
    cdef readonly list outputs
    cdef Py_ssize_t _steps
    cdef list _leaves, _values, _totals, _children, _wanted, _terms
    cdef set _chained
    cdef object _bound, _slack

    @cython.locals(sums=set, ours=list, theirs=list)
    cdef Py_ssize_t _join(self, Py_ssize_t left, Py_ssize_t right, bint enumerated) except -1
    @cython.locals(left=Py_ssize_t, right=Py_ssize_t, ours=list, theirs=list, wanted=list, terms=Ints,
                   i=Py_ssize_t, j=Py_ssize_t, k=Py_ssize_t, start=Py_ssize_t, reach=Py_ssize_t,
                   used=set, their_used=set)
    cdef int _split(self, Py_ssize_t node) except -1
    @cython.locals(node=Py_ssize_t, terms=Ints, at=Py_ssize_t, k=Py_ssize_t, found=list, wire=int,
                   ours=dict, theirs=dict, wanted=list, built=list)
    cpdef list build(self, Gates gates)
