cimport cython

from optbase.problem.store cimport Store, Text, integer

cdef integer NONE, WIDE


@cython.final
cdef class _Writer:
    cdef Text text
    cdef integer filler, count
    cdef bint needs_filler

    cpdef int constraints(self, Store store) except -1
    cdef int _constraint(self, Store store, integer row, int sign, bytes relation, object bound) except -1
    @cython.locals(constant=object)
    cdef object _sum(self, Store store, integer row, int sign)
