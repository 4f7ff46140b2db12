cimport cython

from optbase.opb.numerals cimport Numerals
from optbase.opb.program cimport Program
from optbase.problem.store cimport Integers, integer

cdef integer MAX_NAME_BYTES
cdef int BINARY, BINARY_BY_DEFAULT, HAS_UPPER, INTEGER
cdef int _END, _NUMBER, _NAME, _SIGN, _RELATION, _ARROW, _OTHER

cdef bint _is_blank(unsigned char byte) noexcept


@cython.final
cdef class _Scanner:
    cdef Program program
    cdef set odd_names
    cdef const unsigned char *at
    cdef int kind, value
    cdef integer size, start, end, next_poll, line
    cdef bint starts_line

    cdef bytes word(self)
    @cython.locals(start=integer, end=integer, byte=cython.uchar)
    cdef int advance(self) except -1
    cdef int _take(self, int kind, integer end, int value) noexcept
    @cython.locals(in_comment=bint)
    cdef Py_ssize_t _skip_space(self, integer offset) except -1
    @cython.locals(first=cython.uchar, second=cython.uchar, is_pair=bint, sign=int)
    cdef int _relation(self) noexcept
    @cython.locals(end=integer, depth=integer)
    cdef integer _name_end(self) noexcept
    @cython.locals(end=integer)
    cdef integer word_end(self) noexcept
    @cython.locals(end=integer, offset=integer)
    cdef integer label_end(self) noexcept
    cdef int skip_to(self, integer offset) except -1
    cdef bint may_be_keyword(self) noexcept
    cdef bint is_column(self) noexcept
    cdef bint is_infinity(self) except -1


@cython.final
cdef class _Parser:
    cdef Program program
    cdef _Scanner scanner
    cdef Integers parts
    cdef object section, constant
    cdef integer first, keyword_end, row_start, side_start
    cdef int infinity

    @cython.locals(flags=int)
    cdef int _read_section(self, object section) except -1
    @cython.locals(is_column=bint, end=integer)
    cdef object _keyword(self)
    @cython.locals(has_attributes=bint)
    cdef int _objectives(self) except -1
    cdef bint _has_terms(self) except -1
    cdef bint _is_indicator(self) except -1
    @cython.locals(row=integer, end=integer)
    cdef Py_ssize_t _row(self) except -1
    @cython.locals(left=object, sides=list, sign=int, relation=int)
    cdef Py_ssize_t _comparison(self, integer line) except -1
    cdef int _limit(self, list sides, int side, object value) except -1
    cdef object _right_side(self)
    cdef int _bound(self) except -1
    cdef int _set_bound(self, int column, int side, object value) except -1
    cdef int _check_infinity(self, int side) except -1
    cdef int _declare(self, int flags) except -1
    @cython.locals(numerals=Numerals, ends=bint)
    cdef int _sum(self, int sign, bint is_right) except -1
    cdef bint _has_variable(self) except -1
    cdef object _side(self)
    @cython.locals(sign=int)
    cdef int _sign(self) except -2
    @cython.locals(value=object)
    cdef object _magnitude(self, int sign)
    cdef object _finite(self, object value)
    cdef int _relation(self) except -2
    cdef int _second_relation(self, int first) except -2
    cdef int _column(self) except -1
    cdef object _expected(self, object what)
