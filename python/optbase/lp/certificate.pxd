cimport cython

from optbase.lp.basis cimport Basis
from optbase.lp.domain cimport Domain
from optbase.memory cimport Arena, Meter, integer, wide
from optbase.lp.simplex cimport Simplex
from optbase.lp.sparse cimport Rows

cdef wide BUDGET
cdef double _BOUND_PRECISION, _RAY_PRECISION

cdef wide nearest(double value) noexcept
@cython.locals(low=integer, high=integer)
cdef object whole(wide number)


@cython.final
cdef class Certificate:
    cdef Arena arena
    cdef Meter meter
    cdef Basis basis
    cdef Rows rows
    cdef wide *multiplier
    cdef wide *reduced
    cdef int *used
    cdef int uses
    cdef bint is_coarse
    cdef wide scale, constant, least

    @cython.locals(mass=double, noise=double, multiplier=wide, power=wide, budget=wide, size=wide, norm=wide)
    cdef wide combine(self, double *duals, double factor, wide most, bint with_cost) noexcept
    cpdef from_duals(self)
    cpdef from_ray(self, Simplex simplex)
    @cython.locals(least=wide, reduced=wide)
    cpdef bint refutes(self, Domain domain) noexcept
    cpdef integer bound(self) noexcept
    @cython.locals(gap=wide, reduced=wide)
    cpdef bint fix(self, Domain domain) noexcept
    cpdef list reduced_costs(self)
    @cython.locals(multiplier=wide)
    cpdef list sides(self)
