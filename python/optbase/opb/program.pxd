cimport cython

from optbase.opb.name_table cimport NameTable
from optbase.opb.numerals cimport Numerals
from optbase.problem.store cimport Integers, Ints, Text, integer

cdef integer MAX_NAME_BYTES, NARROW, WIDE


@cython.final
cdef class Program:
    cdef bytes text
    cdef object source
    cdef Numerals numerals
    cdef NameTable table
    cdef dict conditions, doubts, huge
    cdef list names, lower, upper, scales, least, most, objectives
    cdef Text flags
    cdef Ints columns
    cdef Integers offsets, last_terms, starts, values, denominators, lines
    cdef bint maximises

    cdef object error(self, integer offset, object cause, bint unsupported=*)
    cdef bytes word(self, integer offset)
    cdef int warn(self, integer offset, object cause, bytes name) except -1
    cdef int column(self, integer start, integer end) except -1
    cdef int bound(self, int column, int side, object value) except -1
    @cython.locals(low=integer, high=integer, middle=integer)
    cdef integer last_row(self, int column) noexcept
    cdef bint add_term(self, int column, int sign, Integers parts, integer place) except -1
    cdef int copy(self, Integers source, integer place, int sign, Integers target) except -1
    @cython.locals(row=integer)
    cdef Py_ssize_t close_row(self, object least, object most, integer line,
                              integer offset) except -1
    @cython.locals(scale=object, divisor=object, term=integer, narrow=integer, entry=integer,
                   factor=integer, value=object)
    cdef object _make_whole(self, integer offset)
    cdef object _common(self, object first, object second, integer offset)
