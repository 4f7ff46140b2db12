cimport cython

ctypedef long long integer

cdef integer NARROW, NONE, WIDE
cdef int PRODUCT
cdef object _LEAST, _GREATEST, index, poll


cdef class Array:
    cdef bytearray buffer
    cdef integer width, size, room

    cdef int _grow(self, integer room) except -1
    cdef bytes contents(self)


@cython.final
cdef class Text(Array):
    cdef unsigned char *at

    cdef int reserve(self, integer room) except -1
    cdef int push(self, unsigned char byte) except -1
    @cython.locals(byte=cython.uchar)
    cdef int write(self, bytes word) except -1
    @cython.locals(end=integer, rest=integer, place=integer)
    cdef int write_digits(self, integer number) except -1


@cython.final
cdef class Ints(Array):
    cdef int *at

    cdef int reserve(self, integer room) except -1
    cdef int push(self, int value) except -1


@cython.final
cdef class Reals(Array):
    cdef double *at

    cdef int reserve(self, integer room) except -1


@cython.final
cdef class Integers(Array):
    cdef integer *at
    cdef readonly dict wide

    cdef int reserve(self, integer room) except -1
    cdef object get(self, integer place)
    cdef int put(self, integer place, object value) except -1
    cdef int push(self, integer entry) except -1
    cdef int append(self, object value) except -1
    @cython.locals(word=integer, spilled=object)
    cdef object total(self, integer start, integer end, int sign)
    @cython.locals(divisor=integer, rest=integer, wide=object)
    cdef object gcd(self, integer start, integer end)


@cython.final
cdef class Store:
    cdef Integers starts, coefficients, lower, upper
    cdef Ints literals
    cdef bint shared

    cpdef tuple row(self, integer row)
    cdef int open(self, list literals, list coefficients) except -1
    cdef int push_term(self, Store source, integer term, int sign) except -1
    cdef Py_ssize_t close(self, object lower, object upper) except -1
    cdef Py_ssize_t push_row(self, Store source, integer row) except -1
    cpdef Store copy(self)
    cdef int own(self) except -1
    cdef int pace(self, integer row) except -1
    cdef bint is_plain(self, integer row, Ints seen) except -1
    cdef bint is_clause(self, integer row) except -1


cdef object _copied(Array array)
cpdef object checked(object literal, object variables)
@cython.locals(constant=object, terms=dict)
cpdef tuple merged(list literals, list coefficients)
