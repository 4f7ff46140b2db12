cimport cython
from optbase.base.column cimport Column, clamped, word_array
from optbase.base.lanes cimport bit_length, quotient_residue, truncate, words
from optbase.base.price cimport word

cdef word _MAX_WORD, _MODULUS

cdef class WideColumn(Column):
    cdef list _wide_values, _wide_memory, _products, _radices
    cdef dict _keys, _wide_quotients
    cdef bytes _packed
    cdef object _wide_product, _next_wide_product, _wide_bound, _wide_need, _unit
    cdef word_array _lengths, _twos, _sources, _residues
    cdef word _start, _limbs, _division_ticks

    @cython.locals(i=word, width=object)
    cdef bint read(self, coefficients, bound) except -1
    @cython.locals(left=word, previous=object, values=list)
    cdef bint _read_sorted(self, coefficients) except -1
    @cython.locals(start=word, low=word, high=word, bits=word, shift=word, byte=word)
    cdef int _measure(self, word i) except -1
    cdef word length(self, word i) noexcept
    cdef word head(self, word i) noexcept
    @cython.locals(i=word, count=word, start=word, level=word, byte=word)
    cdef int count_bits(self, word* sums) except -1
    cdef word forget_keys(self) except -1
    @cython.locals(start=word, size=word, i=word, limbs=word, length=word, shift=word, reciprocal=bytes)
    @cython.locals(residue=word, quotient=word, multiples=word, inverse=double, rough=double)
    @cython.locals(twos=word, fine=word, coarse=bint)
    cdef int load(self, word key) except -1
    cdef bint _repeats(self, word entry, word i, word residue) except -1
    cdef _divide(self, i)
    cdef quotient(self, word i)
    cdef word _digit(self, word i, word radix) except -1
    cdef int advance(self, word radix) except -1
    cdef word next_key(self) except -1
    cdef word fraction(self, word key) except -1
    cdef ratio(self, word key, word parent)
    cdef word name_radix(self, radix) except -1
    cdef radix(self, word name)

cdef word _twos_in(number) except -1
cdef word _leading_bits(number) except -1
