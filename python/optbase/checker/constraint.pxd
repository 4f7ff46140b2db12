cimport cython

from optbase.checker.arrays cimport grown, integer, release

cdef double NARROW, _HUGE

@cython.locals(rounded=double)
cdef double magnitude_of(object number) except -1


@cython.final
@cython.no_gc
cdef class Constraint:
    cdef int *literals
    cdef integer *coefficients
    cdef list wide
    cdef int size, scanned
    cdef bint is_clause, is_attached
    cdef integer surplus, largest, slack, epoch
    cdef double magnitude
    cdef readonly object degree
    cdef object wide_surplus, wide_slack

    @cython.locals(words=integer)
    cdef int allocate(self, int size) except -1
    @cython.locals(total=integer, largest=integer, least=integer, place=int)
    cdef int seal(self, object degree) except -1
    @cython.locals(found=object)
    cdef object coefficient(self, int place)
    @cython.locals(place=int)
    cpdef dict terms(self)
    cpdef bint is_trivial(self) except -1
    cpdef bint is_contradiction(self) except -1
    cpdef bint equals(self, Constraint other) except -1
    @cython.locals(negated=Constraint, place=int)
    cpdef Constraint negation(self)
    @cython.locals(gap=int, last=int, place=int, literal=int, coefficient=integer)
    cdef int sort(self) except -1
