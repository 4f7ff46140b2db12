cimport cython

from optbase.opb.name_table cimport NameTable
from optbase.opb.numerals cimport Numerals
from optbase.opb.program cimport Program
from optbase.problem.store cimport Integers, Text, integer

cdef int BINARY, BINARY_BY_DEFAULT, HAS_LOWER, HAS_UPPER, INTEGER, _MOST_WORDS
cdef int _NONE, _NAME, _SENSE, _GOAL, _ROWS, _COLUMNS
cdef int _RHS, _RANGES, _BOUNDS, _INDICATORS, _OTHER, _END
cdef dict _SECTIONS, _BOUND_KINDS


@cython.final
cdef class _Parser:
    cdef Program program
    cdef const unsigned char *at
    cdef readonly integer start
    cdef integer size, end, line, heading
    cdef int count, section
    cdef bint is_fixed, in_integers
    cdef Integers spans, lines, entries, last_rows
    cdef NameTable rows
    cdef Text kinds
    cdef object goal
    cdef dict ranked, sides, ranges, infinities, sets, conditions

    @cython.locals(offset=integer, start=integer, count=int)
    cdef int _split(self) except -1
    cdef int _split_fixed(self) except -1
    cdef bytes _word(self, int index)
    cdef int _find(self, NameTable table, int index) noexcept
    cdef bint _has(self, NameTable table, int index) noexcept
    @cython.locals(byte=cython.uchar)
    cdef unsigned char _initial(self, int index) noexcept
    cdef bint _is_comment(self) except -1
    @cython.locals(section=int, at_margin=bint)
    cdef bint _is_heading(self) except -1
    cdef int _check_section(self) except -1
    cdef int _data(self) except -1
    cdef bint _starts_comment(self, int index) except -1
    cdef int _setting(self, int index) except -1
    @cython.locals(kind=cython.uchar, is_ranked=bint, is_letter=bint)
    cdef int _row(self) except -1
    @cython.locals(numerals=Numerals, column=integer, row=int)
    cdef int _entries(self) except -1
    cdef bint _is_marker(self) except -1
    @cython.locals(values=dict, is_range=bint)
    cdef int _row_values(self) except -1
    cdef object _width(self, int index, object value, int row)
    cdef int _row_number(self, int index) except -1
    @cython.locals(side=int, needs_value=bint, flags=int, has_value=bint, index=int)
    cdef int _bound(self) except -1
    cdef int _indicator(self) except -1
    cdef int _check_set(self, int index) except -1
    cdef int _settle_bounds(self) except -1
    @cython.locals(starts=Integers, order=Integers, entry=integer, row=integer, place=integer,
                   column=int)
    cdef int _make_rows(self) except -1
    @cython.locals(facing=int, sign=int, matters=bint)
    cdef Py_ssize_t _close_row(self, integer row) except -1
    cdef int _add_objective(self, integer row, object side) except -1
    cdef bint _is_number(self, int index) except -1
    cdef bint _is_infinity(self, int index) except -1
    cdef object _side(self, int index)
    cdef object _value(self, int index)
    @cython.locals(start=integer, end=integer)
    cdef int _number(self, int index) except 0
    cdef object _error(self, int index, object cause, bint unsupported=*)
