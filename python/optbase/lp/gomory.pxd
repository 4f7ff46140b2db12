cimport cython

from optbase.lp.basis cimport Basis
from optbase.memory cimport Arena, integer, wide
from optbase.lp.certificate cimport Certificate
from optbase.lp.simplex cimport Simplex

cdef integer ONE, BUDGET, LARGEST


@cython.final
cdef class Gomory:
    cdef Arena arena
    cdef Basis basis
    cdef Simplex simplex
    cdef Certificate certificate
    cdef integer *coefficient
    cdef integer bound
    cdef readonly integer modulus, rising, falling, divisor

    cpdef object cut(self, int column, int longest)
    cdef bint near_lower(self, int row) noexcept
    @cython.locals(rest=integer)
    cdef integer rounded(self, wide value) noexcept
    @cython.locals(target=wide, factor=integer, budget=integer)
    cdef bint derive(self) noexcept
    @cython.locals(largest=integer, bound=integer, divisor=integer, weight=integer, positive=bint)
    cdef object shrink(self, int longest)
    @cython.locals(bound=integer, coefficient=integer)
    cpdef tuple long_cut(self)
    @cython.locals(rest=integer)
    cdef integer excess(self, wide value) noexcept
    @cython.locals(value=wide, excess=integer, above=bint)
    cpdef list column_shares(self)
    @cython.locals(value=wide, excess=integer, weight=integer, side=int)
    cpdef list row_shares(self)
