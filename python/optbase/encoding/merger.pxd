cimport cython

from optbase.encoding.gates cimport Gates, Ints

ctypedef Py_ssize_t word

cdef int _FALSE, _TRUE, _DIRECT, _ODD_EVEN, _CROSSED, _BY_RESIDUE, _SLOTS

cdef word _slot(word a, word b, word first, word stride, word count) noexcept

cdef class Merger:
    cdef Gates _gates
    cdef Ints _work, _forms
    cdef word _free, _term, _or, _and

    cpdef int form(self, word a, word b, word first, word stride, word count) except -1
    @cython.locals(index=word, a=word, b=word, wire=int)
    cpdef list _merged(self, list left, list right, word first, word stride, word count)
    @cython.final
    @cython.locals(skip=word, last=word, index=word, slot=word, form=int, size=word, least=word, best=word, other=int)
    cdef Py_ssize_t _merge(self, word a_at, word a, word b_at, word b, word step,
                           word first, word stride, word count, word out) except -1
    @cython.final
    @cython.locals(size=word, index=word, k=word, low=word, high=word, i=word, x=int, y=int, wire=int, repeat=bint, covered=bint)
    cdef Py_ssize_t _direct(self, word a_at, word a, word b_at, word b, word step,
                            word first, word stride, word count, word out) except -1
    @cython.final
    @cython.locals(low=word, pairs=word, size=word, x_at=word, y_at=word, index=word, k=word, shift=word)
    cdef Py_ssize_t _halves(self, word a_at, word a, word b_at, word b, word step,
                            word first, word crossed, word count, word out) except -1
    @cython.final
    @cython.locals(tare=word, size=word, part=word, s=word, t=word, index=word, low=word)
    cdef Py_ssize_t _by_residue(self, word a_at, word a, word b_at, word b, word step,
                                word first, word stride, word count, word out) except -1
