cimport cython

from optbase.problem.store cimport Integers, Ints, integer
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.wide cimport WideConstraint


@cython.final
cdef class Database:
    cdef Ints words, places
    cdef Integers degrees, excesses
    cdef list wide

    @cython.locals(is_general=bint)
    cdef int store(self, Inequality inequality, int identity, bint is_learned) except -1
    @cython.locals(rest=Database)
    cdef Database split(self, integer place, integer slot)
    cdef int after(self, int place) noexcept
    cdef int read(self, int place, Inequality into) except -1
    @cython.locals(wide=WideConstraint)
    cdef int explain(self, int constraint, Inequality into, int position, int forced) except -1
