cimport cython

from optbase.problem.store cimport Integers, integer

cdef integer MAX_DECIMAL_DIGITS, _NARROW_DIGITS, _PRINTED_DIGITS, _DOUBLE_DIGITS, _MOST_PLACES
cdef double _DOUBLE_ERROR, _CHANCE, _SMALL_CHANCE, _SMALL_DENOMINATOR
cdef list _POWERS

cdef bint _is_digit(unsigned char byte) noexcept
@cython.locals(power=object)
cdef object _power(integer exponent)
@cython.locals(chance=double)
cdef bint _is_simple(double denominator, double error) noexcept
@cython.locals(power=double)
cdef double _real_power(integer exponent) noexcept


@cython.final
cdef class Numerals:
    cdef bytes text
    cdef const unsigned char *at
    cdef object source, example
    cdef Integers parts
    cdef integer snapped
    cdef bint snaps
    cdef double origin

    @cython.locals(numerator=object)
    cpdef object value(self, int sign)
    cdef object width(self, integer start, object value, object side)
    @cython.locals(end=integer, digits=integer, count=integer, places=integer, has_point=bint,
                   last=integer, exponent=integer, first=integer, zeros=integer, unit=integer)
    cpdef Py_ssize_t read(self, integer start, bint is_fortran) except -1
    cdef int _read_long(self, integer start, integer last, integer end, integer count,
                        integer places) except -1
    cdef int _set(self, object digits, integer places) except -1
    @cython.locals(error=double, is_changed=bint)
    cdef int _snap(self, integer start, integer end, double number, integer count,
                   integer places) except -1
    cdef bint _is_double(self, integer places) except -1
    @cython.locals(blur=double, top=double, bottom=double, last_top=double, last_bottom=double,
                   rest=double, following=double)
    cdef bint _take_fraction(self, double number, double error) except -1
    @cython.locals(unit=double, digits=integer)
    cdef bint _take_decimal(self, double number, integer places, double error) except -1
    cdef bint _take(self, object numerator, object denominator, double error) except -1
