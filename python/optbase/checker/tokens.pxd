cimport cython

from optbase.checker.arrays cimport grown, integer, release

ctypedef const unsigned char *chars

cdef int END, NUMBER, NAME, OTHER, _UNDERSCORE
cdef bytes _DIGITS


@cython.final
cdef class Names:
    cdef integer *table
    cdef integer room
    cdef int shift
    cdef readonly int count
    cdef dict long_names

    @cython.locals(variable=int, key=integer, digits=chars, slot=integer)
    cdef int variable(self, chars text, integer start, integer end) except -1
    cpdef int define(self, bytes name) except -1
    @cython.locals(mixed=integer, slot=integer)
    cdef inline integer _slot(self, integer key) noexcept
    cdef int _rehash(self) except -1


@cython.final
cdef class Tokens:
    cdef object read
    cdef Names names
    cdef bytes text, rest
    cdef chars at
    cdef integer start, end, size, value
    cdef readonly integer line
    cdef readonly int kind
    cdef bint by_lines, starts_line, is_small

    cdef bint _refill(self) except -1
    @cython.locals(at=chars, place=integer, byte=cython.uchar)
    cpdef int advance(self) except -1
    @cython.locals(place=integer, first=integer, digits=chars, kind=int, value=integer, found=int)
    cdef inline int _word_kind(self, chars at, integer start) noexcept
    cpdef bytes word(self)
    cpdef bytes take_word(self)
    cpdef bint skip(self, int kind) except -1
    cpdef bint skip_word(self, bytes word) except -1
    cpdef int expect(self, bytes word) except -1
    @cython.locals(has_sign=bint)
    cdef int refuse_needless_sign(self) except -1
    @cython.locals(value=object)
    cpdef object number(self)
    @cython.locals(negated=int, literal=int)
    cpdef int literal(self) except -1
    cpdef object unexpected(self, str wanted)
