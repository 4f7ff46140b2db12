cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t word

cdef enum:
    INPUTS = 1
    COMPARATORS = 2
    DIGITS = 3

cdef class Price:
    cdef int measure
    cdef public object bound
    cdef public bint counts_nonzero
    cdef public bint primes_suffice

    cpdef word step(self, word digits, word nonzero, word carry, word radix, word first, word need) except -1
    cpdef word stop(self, word digits, word nonzero, word carry, word need) except -1
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
    @cython.locals(low=word, high=word, middle=word)
    cpdef word most_digits(self, word room, word carry, word need) except -2

cdef class SumDigits(Price):
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
    cpdef word most_digits(self, word room, word carry, word need) except -2

cdef class SumCarry(Price):
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
    cpdef word most_digits(self, word room, word carry, word need) except -2

cdef class NumComp(Price):
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1

cdef word _MAX_DIGITS

@cython.locals(depth=word)
cdef word comparators_of(word inputs) noexcept

cpdef Price price_of(object cost)
