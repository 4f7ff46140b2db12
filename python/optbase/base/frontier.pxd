cimport cython
from optbase.base.lanes cimport words
from optbase.base.price cimport word

ctypedef word* word_array

cdef word _FIRST_CAPACITY

@cython.final
cdef class Frontier:
    cdef list _memory
    cdef bytearray _table_memory, _head_memory
    cdef word_array keys, parents, costs, estimates, carries, links, scores, heads, _table
    cdef word size, capacity, _bits

    cdef int _view(self) except -1
    @cython.locals(level=word)
    cdef int clear(self, word levels) except -1
    @cython.locals(slots=word, slot=word, node=word)
    cdef int _index(self, word bits) except -1
    @cython.locals(mask=word, folded=word, slot=word)
    cdef word _slot(self, word key) noexcept
    @cython.locals(node=word)
    cdef bint has_path(self, word key, word cost) noexcept
    @cython.locals(slot=word, node=word)
    cdef word offer(self, word key, word level, word parent, word cost, word estimate, word carry) except -1
    @cython.locals(low=word, high=word, left=word, right=word, pivot=word)
    cdef word nth_score(self, word count, word n) noexcept
