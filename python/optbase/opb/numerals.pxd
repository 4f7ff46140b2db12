cimport cython

from optbase.problem.store cimport integer

cdef integer MAX_DECIMAL_DIGITS, _NARROW_DIGITS, _PRINTED_DIGITS, _DOUBLE_DIGITS
cdef double _DOUBLE_ERROR, _CHANCE, _SMALL_CHANCE, _SMALL_DENOMINATOR
cdef list _POWERS

cdef bint _is_digit(unsigned char byte) noexcept
@cython.locals(power=object)
cdef object _power(integer exponent)


@cython.final
cdef class Numerals:
    cdef bytes text
    cdef const unsigned char *at
    cdef object source, numerator, denominator, example
    cdef integer snapped
    cdef bint snaps
    cdef double origin

    cpdef object value(self, int sign)
    cdef int measure_from(self, object side) except -1
    @cython.locals(end=integer, digits=integer, count=integer, places=integer, has_point=bint,
                   last=integer, exponent=integer, first=integer, zeros=integer)
    cpdef Py_ssize_t read(self, integer start, bint is_fortran) except -1
    @cython.locals(number=double, error=double)
    cdef int _snap(self, integer start, integer end, integer count, integer places) except -1
    @cython.locals(blur=double, top=double, bottom=double, last_top=double, last_bottom=double,
                   rest=double, following=double, numerator=object, denominator=object)
    cdef bint _take_fraction(self, double number, double error) except -1
    cdef int _take_decimal(self, object written, integer surplus, integer places,
                           double error) except -1
