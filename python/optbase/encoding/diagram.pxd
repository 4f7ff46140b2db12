cimport cython

from optbase.encoding.gates cimport Gates, Ints
from optbase.encoding.signals cimport check_signals

cdef Py_ssize_t _CHUNK

@cython.final
cdef class Intervals:
    cdef list _firsts, _lows, _entries

    @cython.locals(chunk=Py_ssize_t, index=Py_ssize_t, entry=tuple)
    cdef tuple find(self, room)
    @cython.locals(chunk=Py_ssize_t, index=Py_ssize_t, lows=list, entries=list)
    cdef int add(self, tuple entry) except -1

@cython.final
cdef class Diagram:
    cdef readonly Py_ssize_t clauses, nodes
    cdef readonly bint complete
    cdef list _levels
    cdef bint _two_sided
    cdef int _root
    cdef Ints _table
    cdef dict _unique

    @cython.locals(level=Py_ssize_t, depth=Py_ssize_t, states=Py_ssize_t, found=tuple, known=list,
                   rests=list, rooms=list, lows=list, highs=list, children=list, weights=list,
                   seen=list, ours=list, memo=Intervals)
    cdef bint _explore(self, upper, width, Py_ssize_t limit) except -1
    @cython.locals(child=int, others=Py_ssize_t, first=int)
    cdef int _node(self, Py_ssize_t level, list children) except -1
    @cython.locals(wires=Ints, table=Ints, at=Py_ssize_t, none=int, wire=int, child=int, literal=int,
                   group=list, index=Py_ssize_t)
    cpdef int build(self, Gates gates) except -1

cdef int _choice(Gates gates, int literal, int then, int otherwise) except -1
