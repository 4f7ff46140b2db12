cimport cython
from optbase.base.lanes cimport bit_length, reals, reals_after, small_magnitude, words, words_after
from optbase.base.price cimport word
from optbase.base.vectors cimport divide

ctypedef word* word_array
ctypedef double* real_array

cdef word _MAX_WORD, _MAX_REAL, _TOO_MANY, _SMALL_RADICES

cdef class Column:
    cdef list _memory
    cdef word _capacity, distinct, _product, _bound
    cdef word_array values, counts_from, quotients, live, _merged_live
    cdef real_array reals, counts, _real_values, _value_counts, _merged_counts
    cdef word levels, size, exact, total, need, work, simd
    cdef bint narrow
    cdef word digits, nonzero
    cdef word _next_product, next_level, next_need, first

    cdef int _reserve(self, word capacity) except -1
    @cython.locals(i=word)
    cdef bint read(self, coefficients, bound) except -1
    @cython.locals(left=word, distinct=word, previous=word, value=word)
    cdef bint _read_sorted(self, coefficients) except -1
    cdef word length(self, word i) noexcept
    @cython.locals(bits=word)
    cdef word head(self, word i) noexcept
    @cython.locals(i=word, value=word, count=word)
    cdef int count_bits(self, word* sums) except -1
    @cython.locals(start=word, end=word, middle=word, size=word, i=word)
    cdef int load(self, word key) except -1
    @cython.locals(size=word, previous=word, quotient=word, i=word)
    cdef void merge(self) noexcept
    @cython.locals(i=word, total=word, count=word, exact=word)
    cdef void _finish(self, word size) noexcept
    @cython.locals(i=word, whole=word)
    cdef word whole_index(self, word most, word limit) noexcept
    @cython.locals(i=word, digit=word, count=word, digits=word, nonzero=word)
    cdef bint count_digits(self, word radix, word most) except -1
    cdef word _digit(self, word i, word radix) except -1
    cdef int advance(self, word radix) except -1
    cdef word next_key(self) except -1
    cdef word forget_keys(self) except -1
    cdef word fraction(self, word key) except -1
    cdef ratio(self, word key, word parent)
    @cython.locals(start=word, end=word, middle=word)
    cdef word live_at(self, word level) except -1
    cdef quotient(self, word i)
    cdef word name_radix(self, radix) except -1
    cdef radix(self, word name)

@cython.locals(small=word)
cdef word clamped(number) noexcept
