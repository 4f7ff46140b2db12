cimport cython

from optbase.problem.store cimport Ints, integer
from optbase.searches.cutting_planes.layout cimport NEVER


@cython.final
cdef class Trail:
    cdef Ints when, starts, literals, reasons, levels
    cdef int variables, size, level
    cdef integer ticks

    cdef int grow(self, int variables) except -1
    cdef int root_size(self) noexcept
    cdef bint is_fixed(self, int literal) noexcept
    cdef void open_level(self) noexcept
