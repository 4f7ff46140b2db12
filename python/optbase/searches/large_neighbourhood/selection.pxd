cimport cython

from optbase.problem.presolve.matrix cimport Matrix
from optbase.problem.store cimport Ints, Text, integer

cdef int FREE


@cython.final
cdef class Selector:
    cdef Matrix matrix
    cdef Ints used
    cdef int variables
    cdef integer random

    @cython.locals(variable=int)
    cdef int _list_used(self) except -1
    @cython.locals(values=Text)
    cpdef bytes at_random(self, bytes model, double share)
    @cython.locals(values=Text, frontier=Ints, is_seen=Text, wanted=integer, count=integer)
    @cython.locals(is_taken=bint, _=integer)
    cpdef bytes by_rows(self, bytes model, double share)
    @cython.locals(values=Text)
    cpdef bytes by_support(self, bytes model, double share)
    @cython.locals(values=Text, frontier=Ints, ones=integer, wanted=integer, variable=int)
    @cython.locals(_=integer, step=integer)
    cpdef bytes by_near_support(self, bytes model, double share)
    @cython.locals(variable=int, _=int)
    cdef int _next(self, Ints frontier, bytes model) except -1
    cdef inline integer _below(self, integer bound) noexcept
