cimport cython

from optbase.checker.arrays cimport Ints, grown, int128, integer, release
from optbase.checker.constraint cimport NARROW, Constraint, magnitude_of

cdef double _LIMIT

@cython.locals(narrow=integer)
cdef int128 _unboxed(object number) except? -1


@cython.final
cdef class Sum:
    cdef Ints literals, places
    cdef int128 *coefficients
    cdef integer room
    cdef double magnitude
    cdef int128 degree
    cdef list wide
    cdef object wide_degree

    cdef int clear(self) except -1
    cdef bint _allow(self, double magnitude) except -1
    @cython.locals(variable=int, size=integer, place=int)
    cdef inline int _place(self, int literal) except -1
    @cython.locals(present=int128)
    cdef inline int _merge(self, int literal, int128 coefficient) except -1
    cdef inline int _merge_signed(self, int literal, int128 coefficient) except -1
    cdef int _merge_wide(self, int literal, object coefficient) except -1
    cdef int add_small(self, int literal, integer coefficient) except -1
    cpdef int add_term(self, int literal, object coefficient) except -1
    cpdef int add_degree(self, object amount) except -1
    @cython.locals(extra=double, small=int128, literal=int, place=int)
    cpdef int add(self, Constraint constraint, object factor, Ints changes) except -1
    @cython.locals(small=int128)
    cdef int multiply(self, object factor) except -1
    @cython.locals(small=int128, degree=int128)
    cdef int divide(self, object divisor) except -1
    cdef int saturate(self) except -1
    cdef int weaken(self, int variable) except -1
    cdef int drop_constants(self) except -1
    cdef int _remove(self, int place, bint is_true) except -1
    @cython.locals(size=integer, total=int128, literal=int)
    cdef int _tidy(self) except -1
    @cython.locals(constraint=Constraint, is_narrow=bint, narrow=integer)
    cpdef Constraint take(self)
