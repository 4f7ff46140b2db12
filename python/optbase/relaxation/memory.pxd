cimport cython

ctypedef long long integer


@cython.final
cdef class Arena:
    cdef list blocks

    cdef bytearray block(self, integer size)
    cdef int *indices(self, integer count) except NULL
    cdef integer *integers(self, integer count) except NULL
    cdef double *reals(self, integer count) except NULL


@cython.final
cdef class Meter:
    cdef public integer ticks
