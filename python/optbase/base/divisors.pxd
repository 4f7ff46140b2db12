cimport cython
from optbase.base.column cimport Column
from optbase.base.lanes cimport bit_length, check_signals, small_magnitude
from optbase.base.price cimport word

cdef word _MAX_WORD, _SMALL_RADIX

@cython.final
cdef class LargeRadices:
    cdef Column _column
    cdef dict _divisors
    cdef list _found
    cdef word _low, _limit, _most, _effort, _deadline, _digits, _pivot, _gcd_ticks
    cdef bint _cofactors, complete

    cdef int reset(self, Column column) except -1
    @cython.locals(pivot=word, quotient=word, radix_ticks=word, gcd_ticks=word, low=word)
    @cython.locals(by_walk=word, by_cofactors=word, by_gcds=word)
    cdef word plan(self, word limit, word most, word effort) except -1
    cdef bint _wide(self) noexcept
    cdef word _count(self, word i) noexcept
    @cython.locals(firsts=word)
    cdef word _pairs(self, word most) noexcept
    cdef list find(self)
    @cython.locals(quotient=word, largest_digit=word, fewest=word, cofactor=word, radix=word)
    cdef int _by_cofactors(self) except -1
    @cython.locals(pivot=word, other=word, digit=word, second=word, seconds=word, common=word, rest=word, wide=bint)
    cdef int _by_gcds(self) except -1
    @cython.locals(small=word, cofactor=word, whole=bint, steps=word)
    cdef int _try_divisors(self, number) except -1
    @cython.locals(allowed=bint)
    cdef int _try(self, word radix) except -1
