cimport cython

from optbase.problem.store cimport Ints, integer
from optbase.searches.cutting_planes.layout cimport COUNTERS, HEAD, LARGEST_STORED, WATCHES


@cython.final
cdef class Watches:
    cdef Ints heads, pool

    cdef int grow(self, integer variables) except -1
    cdef int widen(self, integer head) except -1
    @cython.locals(word=int)
    cdef void remove_counter(self, int literal, int slot) noexcept
    @cython.locals(used=integer, end=integer, head=integer, word=int, fresh=Ints)
    cdef int keep(self, int constraints, int slots) except -1


cdef integer _room(integer size) noexcept
