cimport cython

from optbase.problem.store cimport Integers, Ints, Store, integer

cdef integer MOST_GROUPS_OF_A_VARIABLE

@cython.locals(term=integer, size=integer)
cpdef int group_sign(Store store, integer row) except -2

@cython.final
cdef class Groups:
    cdef Store _store
    cdef object _none_of
    cdef bint _indexed
    cdef Ints _last, _counts, _earlier, _rows, _shared

    @cython.locals(row=integer, term=integer, variable=int)
    cdef int _index(self) except -1
    @cython.locals(variable=int, entry=int, row=int, met=list)
    cdef list _largest_first(self, dict terms)
