cimport cython

from optbase.memory cimport Arena, integer


@cython.final
cdef class Vectors:
    cdef Arena arena, entries
    cdef int *start
    cdef int *key
    cdef int *index
    cdef double *value
    cdef int count, size, room

    cdef void grow(self, int room)
    cdef void push(self, int index, double value)
    cdef void close(self, int key) noexcept
    cdef void truncate(self, int count) noexcept
    cdef int add_to(self, int vector, double factor, double *dense) noexcept
    cdef double dot(self, int vector, double *dense) noexcept
    cdef void transpose(self, Vectors source, int count)


@cython.final
cdef class Rows:
    cdef Arena arena
    cdef readonly int width, count, row_room, term_room
    cdef int *start
    cdef int *column
    cdef integer *coefficient
    cdef integer *lower
    cdef integer *upper
    cdef integer *norm
    cdef double *scale

    @cython.locals(coefficient=integer, least=integer, most=integer, largest=integer, literal=int)
    cpdef int append(self, list terms, integer lower, integer upper) except -2
    cpdef tuple read(self, int row)
    cpdef integer side(self, int row, bint lower) noexcept
    cpdef list entries(self, int row)
    cpdef bint is_equality(self, int row) noexcept
    cpdef bint is_weighted(self, int row) noexcept
    cdef double activity(self, int row, double *point) noexcept
    cdef int add_to(self, int row, double factor, double *dense) noexcept
