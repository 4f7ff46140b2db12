cimport cython

from optbase.problem.store cimport Integers, integer

cdef integer _INLINE_BYTES


@cython.final
cdef class NameTable:
    cdef bytes text
    cdef const unsigned char *at
    cdef Integers starts, ends, slots
    cdef integer multiplier, key, last
    cdef bint is_in_order

    cdef bytes name(self, integer number)
    @cython.locals(number=int)
    cdef int find(self, integer start, integer end) noexcept
    @cython.locals(number=int, slot=integer)
    cdef int enter(self, integer start, integer end) except -1
    @cython.locals(key=integer, slot=integer, offset=integer)
    cdef integer _slot(self, integer start, integer end) noexcept
    @cython.locals(code=integer)
    cdef integer _mixed(self, integer key) noexcept
    @cython.locals(first=integer, same=integer)
    cdef bint _is(self, integer number, integer start, integer end) noexcept
    @cython.locals(before=Integers, source=integer, slot=integer)
    cdef int _double(self) except -1
