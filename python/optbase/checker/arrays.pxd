cimport cython

ctypedef long long integer

cdef extern from *:
    ctypedef long long int128 "__int128"

cdef void *grown(void *block, integer old, integer new, integer width) except NULL
cdef void release(void *block) noexcept


@cython.final
cdef class Ints:
    cdef int *at
    cdef integer size, room

    cdef int cover(self, integer room) except -1
    cdef int push(self, int value) except -1


@cython.final
cdef class Lists:
    cdef list lists

    @cython.locals(found=Ints)
    cdef Ints of(self, int literal)
