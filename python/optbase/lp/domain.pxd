cimport cython

from optbase.memory cimport Arena, Meter, integer
from optbase.lp.sparse cimport Rows


@cython.final
cdef class Domain:
    cdef Arena arena
    cdef Meter meter
    cdef Rows rows
    cdef readonly int size, conflict
    cdef public integer propagations
    cdef int queued
    cdef int *value
    cdef int *trail
    cdef int *reason
    cdef int *queue
    cdef int *in_queue
    cdef int *start
    cdef int *side
    cdef integer *coefficient
    cdef integer *slack
    cdef integer *largest

    cdef void measure_sides(self) noexcept
    @cython.locals(literal=int, place=int)
    cdef void index_sides(self) noexcept
    cpdef limit(self, integer allowance)
    cdef void enqueue(self, int side) noexcept
    cdef void shift(self, int literal, int sign) noexcept
    cdef void put(self, int literal, int reason) noexcept
    cpdef bint assume(self, int literal) noexcept
    cpdef bint propagate(self) noexcept
    cpdef undo(self, int size)
    cpdef list since(self, int size)
    @cython.locals(last=int)
    cpdef list reasons(self, int start, int end)
    cpdef bint is_free(self, int column) noexcept
    cpdef bint is_true(self, int literal) noexcept
    cpdef int dearest_free(self) noexcept
