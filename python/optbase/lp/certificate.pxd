cimport cython

from optbase.lp.basis cimport Basis
from optbase.lp.domain cimport Domain
from optbase.lp.memory cimport Arena, Meter, integer, wide
from optbase.lp.simplex cimport Simplex
from optbase.lp.sparse cimport Rows

cdef wide BUDGET

cdef wide nearest(double value) noexcept


@cython.final
cdef class Certificate:
    cdef Arena arena
    cdef Meter meter
    cdef Basis basis
    cdef Rows rows
    cdef wide *multiplier
    cdef wide *reduced
    cdef wide scale, constant, least

    @cython.locals(mass=double, multiplier=wide, power=wide, budget=wide, size=wide, norm=wide)
    cdef wide combine(self, double *duals, double factor, wide most, bint with_cost) noexcept
    cpdef from_duals(self)
    cpdef from_ray(self, Simplex simplex)
    @cython.locals(least=wide, reduced=wide)
    cpdef bint refutes(self, Domain domain) noexcept
    cpdef integer bound(self) noexcept
    @cython.locals(gap=wide, reduced=wide)
    cpdef bint fix(self, Domain domain) noexcept
    cpdef list reduced_costs(self)
