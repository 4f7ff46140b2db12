cimport cython

from optbase.relaxation.basis cimport Basis
from optbase.relaxation.domain cimport Domain
from optbase.relaxation.memory cimport Arena, Meter, integer
from optbase.relaxation.simplex cimport Simplex
from optbase.relaxation.sparse cimport Rows

cdef integer BUDGET

cdef integer nearest(double value) noexcept


@cython.final
cdef class Proof:
    cdef Arena arena
    cdef Meter meter
    cdef Basis basis
    cdef Rows rows
    cdef integer *multiplier
    cdef integer *reduced
    cdef integer scale, constant, least

    @cython.locals(mass=double, multiplier=integer)
    cdef integer combine(self, double *duals, double factor, integer most, bint with_cost) noexcept
    cpdef from_duals(self)
    cpdef from_ray(self, Simplex simplex)
    cpdef bint refutes(self, Domain domain) noexcept
    cpdef integer bound(self) noexcept
    cpdef bint fix(self, Domain domain) noexcept
    cpdef list reduced_costs(self)
