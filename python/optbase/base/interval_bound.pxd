cimport cython
from optbase.base.column cimport Column, word_array
from optbase.base.lanes cimport bit_length, check_signals, words
from optbase.base.price cimport COMPARATORS, DIGITS, INPUTS, Price, comparators_of, word

cdef word _NEVER, _ALL_BITS, _MAX_DIGITS, _FINENESS, _MOST_CELLS, _MOST_WEIGHT, _FEW_RADICES

@cython.final
cdef class IntervalBound:
    cdef Column _column
    cdef list _memory
    cdef bytearray _minima_memory
    cdef word_array _minima, _rises, _quotients, _rests
    cdef word level, depth, entry, above, work, next_ticks
    cdef word _scale, _first, _top, _total, _density, _most_radix
    cdef int _measure

    cdef int reset(self, Column column, Price price) except -1
    @cython.locals(depth=word, before=word, entry=word)
    cdef int grow(self, word level, word ticks) except -1
    @cython.locals(shift=word, total=word, i=word, bits=word, share=word, period=word)
    cdef int _start(self) except -1
    @cython.locals(memory=bytearray)
    cdef bytearray _reserve(self, word which, word size)
    @cython.locals(fresh=bint, low=word, high=word, cell=word, ticks=word)
    cdef int _add_level(self, word allowance) except -1
    @cython.locals(rises=word, per_cell=word)
    cdef word _ticks(self, word cells) noexcept
    @cython.locals(cell=word, end=word, i=word, place=word, period=word, count=word, total=word)
    cdef void _sum_quotients(self, word low, word high) noexcept
    @cython.locals(greatest=word, cell=word, whole=word, rest=word)
    cdef word _small_radices(self, word low, word high) noexcept
    @cython.locals(visits=word, most=word, child=word, radix=word, fraction=word, cell=word, rest=word)
    cdef bint _large_radices(self, word low, word high, word greatest, word allowance) noexcept
    @cython.locals(fraction=word, rest=word, cell=word)
    cdef void _note_minima(self, word low, word high) noexcept
    @cython.locals(size=word, entry=word, radix=word, child=word, sorter=word)
    cdef word _least_entry(self) noexcept
    cdef inline word _fraction(self, word cell) noexcept
    cdef inline word _via(self, word whole, word radix, word child) noexcept
    cdef inline word _sorter(self, word inputs, word radix) noexcept
    @cython.locals(rest=word)
    cdef word rest(self, word product, word carry) noexcept
    @cython.locals(whole=word)
    cdef bint may_stop(self, word product, word carry, word room) noexcept
    @cython.locals(cell=word, largest=word, above=word, depth=word, low=word, high=word)
    @cython.locals(fraction=word, rest=word, radix=word, child=word)
    cdef word largest_radix(self, word product, word carry, word room) noexcept
