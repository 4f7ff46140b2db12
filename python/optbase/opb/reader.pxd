cimport cython

from optbase.problem.statements cimport Statements
from optbase.problem.store cimport Integers, Ints, Store, integer

cdef integer MAX_DIGITS, MAX_NAME_BYTES, MAX_VARIABLES, WIDE, _NARROW_DIGITS
cdef int ABOVE, BELOW, EQUAL, PRODUCT, _END, _NUMBER, _NAME, _LABEL, _RELATION

cdef bint _is_digit(unsigned char byte) noexcept
cdef bint _is_alpha(unsigned char byte) noexcept
cdef bint _is_letter(unsigned char byte) noexcept
cdef bint _is_word(unsigned char byte) noexcept
cdef int _width(unsigned char lead) noexcept
cdef object _after(object line, tuple words)
cdef tuple _count(object text)


@cython.final
cdef class _Scanner:
    cdef bytes text
    cdef object source
    cdef const unsigned char *at
    cdef int kind
    cdef integer size, value, start, end, previous_end, word_end, line, next_poll
    cdef bint starts_line

    cdef object error(self, integer offset, object cause, bint unsupported=*)
    cdef object expected(self, object what)
    cdef object quoted(self, integer start, integer end)
    cdef bytes word(self)
    cdef bint accept(self, int kind) except -1
    @cython.locals(start=integer, byte=cython.uchar, or_equal=int, side=int, relation=int)
    cdef int advance(self) except -1
    cdef int _take(self, int kind, integer length, integer value) noexcept
    @cython.locals(byte=cython.uchar)
    cdef Py_ssize_t _skip_space(self, integer offset) except -1
    cdef int _code(self, integer offset) except -2
    cdef bint _is_blank(self, integer offset) except -1
    @cython.locals(is_letter=bint)
    cdef int _letter_length(self, integer offset) except -1
    @cython.locals(start=integer, end=integer, length=integer, value=integer, zeros=integer)
    cdef int _number(self) except -1
    @cython.locals(start=integer, end=integer, following=integer)
    cdef int _name(self) except -1
    @cython.locals(start=integer, end=integer)
    cdef int _quoted_name(self) except -1
    cdef bint is_indexed(self, integer start, integer end) noexcept
    @cython.locals(end=integer, depth=integer, byte=cython.uchar)
    cdef Py_ssize_t _name_end(self, integer start) except -1
    cdef bint _joins(self, integer offset) noexcept


@cython.final
cdef class _Names:
    cdef _Scanner scanner
    cdef Integers slots
    cdef integer multiplier

    @cython.locals(code=integer, slot=integer, same=integer, variable=int)
    cdef int variable(self, Statements statements) except 0
    cdef int _grow(self) except -1


@cython.final
cdef class _Parser:
    cdef _Scanner scanner
    cdef Statements statements
    cdef Ints by_index
    cdef _Names by_name
    cdef integer declared_variables, declared_constraints
    cdef int ending

    @cython.locals(end=integer)
    cdef int _header(self) except -1
    cdef bint _at_keyword(self) except -1
    cdef bint _at_sign(self) noexcept
    cdef bint _at_literal(self) noexcept
    cdef bint _ends_line(self) noexcept
    cdef int _goal(self) except -1
    @cython.locals(ahead=_Scanner, names=integer)
    cdef bint _at_question(self) except -1
    cdef int _question(self) except -1
    cdef object _cost(self, object what)
    @cython.locals(value=object)
    cdef object _number(self, int sign)
    cdef int _constraint(self) except -1
    cdef int _line_end(self) except -1
    cdef object _weight(self)
    @cython.locals(written=bint, may_be_prose=bint)
    cdef int _sum(self, Store store, bint in_constraint) except -1
    @cython.locals(first=int, second=int, sign=int, written=bint, spaced_stars=bint)
    cdef bint _term(self, Store store) except -1
    cdef int _product(self, int first, bint written, bint spaced_stars) except -1
    cdef bint _product_goes_on(self, bint written, bint spaced_stars) except -1
    cdef int _literal(self) except 0
    @cython.locals(variable=int)
    cdef int _variable(self) except 0
