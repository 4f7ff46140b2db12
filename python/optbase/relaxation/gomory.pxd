cimport cython

from optbase.relaxation.basis cimport Basis
from optbase.relaxation.memory cimport Arena, integer
from optbase.relaxation.proof cimport Proof
from optbase.relaxation.simplex cimport Simplex

cdef integer ONE, BUDGET, LARGEST


@cython.final
cdef class Gomory:
    cdef Arena arena
    cdef Basis basis
    cdef Simplex simplex
    cdef Proof proof
    cdef integer *coefficient
    cdef integer bound, modulus, rising, falling

    cpdef object cut(self, int column, int longest)
    cdef bint near_lower(self, int row) noexcept
    cdef integer rounded(self, integer value) noexcept
    @cython.locals(target=integer)
    cdef bint derive(self) noexcept
    @cython.locals(largest=integer, bound=integer, divisor=integer, weight=integer, positive=bint)
    cdef object shrink(self, int longest)
