cimport cython

from optbase.opb.program cimport Program
from optbase.problem.store cimport Integers, Ints, Text, integer

cdef integer WIDE
cdef int BINARY, INTEGER, _FLOOR, _CEILING, _STEPS


@cython.final
cdef class _Implications:
    cdef Program program
    cdef dict units
    cdef list doubtful
    cdef set vast
    cdef Text is_doubtful
    cdef Integers heads, links, pending
    cdef Ints lacks
    cdef integer work

    cdef int _pace(self) except -1
    @cython.locals(lower=object, upper=object)
    cdef int _tidy(self, int column) except -1
    cdef bint _is_fixed(self, int column) except -1
    cdef bint _is_discrete(self, int column) except -1
    @cython.locals(positive=bint)
    cdef bint _is_positive(self, integer term) except -1
    @cython.locals(row=integer, term=integer, task=integer)
    cdef int _count(self) except -1
    @cython.locals(done=integer, row=integer, what=int)
    cdef int _propagate(self) except -1
    @cython.locals(link=integer, task=integer, row=integer, is_positive=bint)
    cdef int _gain(self, int column, int what) except -1
    @cython.locals(room=object, unlimited=integer, term=integer, is_upper=bint)
    cdef int _imply_bounds(self, integer row, int sign) except -1
    @cython.locals(unlimited=integer, term=integer, least=object)
    cdef tuple _room(self, integer row, int sign, object side)
    @cython.locals(other=object)
    cdef int _adopt(self, int column, bint is_upper, object room, object size) except -1
    @cython.locals(own=integer, term=integer)
    cdef int _imply_steps(self, integer row) except -1
    @cython.locals(column=int, value=object)
    cdef int _settle(self) except -1
    cdef object _refusal(self, tuple fault, list columns)
    @cython.locals(column=int)
    cdef dict _scale(self)
