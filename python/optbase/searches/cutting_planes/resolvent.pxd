cimport cython

from optbase.problem.store cimport Integers, Ints, integer
from optbase.proof.derivation cimport Derivation
from optbase.proof.operations cimport *
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.trail cimport Trail


@cython.final
cdef class Resolvent:
    cdef Trail trail
    cdef Integers coefficients
    cdef Ints marks, variables, involved
    cdef integer degree, open, free, largest, largest_open
    cdef int start, position
    cdef Derivation steps

    cdef int grow(self, int variables) except -1
    cdef void clear(self) noexcept
    cdef int load(self, Inequality inequality) except -1
    @cython.locals(size=int)
    cdef int write(self, Inequality into) except -1
    @cython.locals(literal=int)
    cdef int literal(self, int index) noexcept
    @cython.locals(opened=integer, freed=integer, largest=integer)
    cdef int add(self, Inequality reason, integer factor) except -1
    cdef void move_to(self, int start, int position) noexcept
    @cython.locals(largest=integer)
    cdef bint is_asserting(self) noexcept
    cdef inline void _saturate(self, int literal) noexcept
    cdef void _zero(self) noexcept
