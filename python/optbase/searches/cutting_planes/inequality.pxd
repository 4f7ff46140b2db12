cimport cython

from optbase.problem.codes cimport dimacs
from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, Ints, integer
from optbase.proof.derivation cimport Derivation
from optbase.proof.operations cimport *
from optbase.searches.cutting_planes.layout cimport LARGEST_STORED
from optbase.searches.cutting_planes.trail cimport Trail


@cython.final
cdef class Inequality:
    cdef Trail trail
    cdef Ints literals
    cdef Integers coefficients, keys
    cdef int size, position
    cdef integer degree, slack, largest
    cdef Derivation steps

    cdef int start(self, integer identity, int size) except -1
    @cython.locals(free=integer, largest=integer, kept=int)
    cdef int settle(self, int position) except -1
    cdef inline int weaken(self, int literal, integer amount) except -1
    cdef int saturate(self) except -1
    cdef int multiply(self, integer factor) except -1
    @cython.locals(largest=integer, quotient=integer, kept=int)
    cdef int divide(self, integer divisor) except -1
    @cython.locals(is_free=bint)
    cdef int drop_free(self, integer least, integer most, int spared) except -1
    cdef int lower(self, int literal, integer coefficient) except -1
    cdef integer coefficient_of(self, int literal) noexcept
    cdef int sort(self) except -1
    @cython.locals(count=int)
    cdef int least_true(self) noexcept
    @cython.locals(lightest=integer, divisor=integer, term=int)
    cdef int simplify(self) except -1
    cdef int to_cardinality(self, int count) except -1
    cdef int to_clause(self) except -1
    cdef int _ones(self, integer divisor, integer degree) except -1
    @cython.locals(term=int)
    cdef tuple as_row(self)
