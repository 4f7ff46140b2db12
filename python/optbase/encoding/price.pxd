cimport cython

from optbase.base.price cimport Price, word

cdef double PRICE_OF_SORTING, SORTER_WINDOW, PRICE_OF_MIXING, PRICE_OF_MERGING
cdef double LAST_MERGE_SAVING, PRICE_OF_THE_TOP, PRICE_OF_A_CLASS, LEAST_DIGIT_SHARE, _MOST

cdef word _whole(double x) noexcept
@cython.locals(whole=double)
cdef double _log2(double x) noexcept

cdef class Clauses(Price):
    cdef readonly object key
    cdef bint _adjustable
    cdef double _units, _scale, _distinct, _shared, _once, _least_need

    @cython.locals(size=double, carries=double)
    cpdef word step(self, word digits, word nonzero, word carry, word radix, word first, word need) except -1
    @cython.locals(size=double)
    cpdef word stop(self, word digits, word nonzero, word carry, word need) except -1
    cpdef word least(self, word digits, word carry, word need) except -1
    @cython.locals(share=double)
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
    @cython.locals(spend=double, digits=double, _=int)
    cpdef word most_digits(self, word room, word carry, word need) except -2
    cdef double _rate(self, double digits, double need) noexcept
    cdef double _sorter(self, double digits, double nonzero, double carry, double radix, double need) noexcept
