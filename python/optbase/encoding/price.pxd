cimport cython

from optbase.base.price cimport Price, word

cdef double _log2(double x) noexcept
cdef double _merge(double a, double b) noexcept
cdef double _sort(double inputs, double most) noexcept

cdef class Clauses(Price):
    cdef readonly object key
    cdef bint _adjustable

    cpdef word step(self, word digits, word nonzero, word carry, word radix, word first, word need) except -1
    cpdef word stop(self, word digits, word nonzero, word carry, word need) except -1
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
