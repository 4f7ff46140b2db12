cimport cython

ctypedef long long integer

# Cython takes this for a long long. So give both sides of a division, `min` or `max` this type,
# and never use `abs` on it.
cdef extern from *:
    ctypedef long long wide "__int128"


@cython.final
cdef class Arena:
    cdef list blocks

    cdef object block(self, integer size)
    cdef int *indices(self, integer count) except NULL
    cdef integer *integers(self, integer count) except NULL
    cdef wide *wides(self, integer count) except NULL
    cdef double *reals(self, integer count) except NULL


@cython.final
cdef class Meter:
    cdef public integer ticks
