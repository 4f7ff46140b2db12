cimport cython

from optbase.problem.store cimport Ints, Reals
from optbase.searches.cutting_planes.layout cimport NEVER
from optbase.searches.cutting_planes.trail cimport Trail


@cython.final
cdef class Order:
    cdef Trail trail
    cdef Ints heap, places, saved, targets
    cdef Reals activities
    cdef double increment, decay

    cdef int grow(self, int variables) except -1
    cdef int next_literal(self) noexcept
    cdef void release(self, int start) noexcept
    cdef void bump(self, Ints variables) noexcept
    cdef void raise_activity(self, int variable, double amount) noexcept
    cdef inline void _insert(self, int variable) noexcept
    cdef inline void _rise(self, int variable, int place) noexcept
    @cython.locals(size=int, place=int, child=int, depth=int)
    cdef inline int _pop(self) noexcept
