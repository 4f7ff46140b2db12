cimport cython

from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, Ints, integer
from optbase.searches.cutting_planes.database cimport Database
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.resolvent cimport Resolvent
from optbase.searches.cutting_planes.trail cimport Trail

cdef int _DEEPEST


@cython.final
cdef class Minimiser:
    cdef Resolvent resolvent
    cdef Trail trail
    cdef Database database
    cdef Ints verdicts, judged, levels
    cdef Integers order
    cdef int root

    cdef int minimise(self, Inequality scratch) except -1
    @cython.locals(found=bint)
    cdef bint _mark_levels(self, int mark) noexcept
    @cython.locals(is_general=bint, word=int, stride=int, end=int, degree=integer)
    cdef bint _can_go(self, int position, int depth) except -1
    @cython.locals(position=int, index=integer, order=Integers, stays=bint)
    cdef int _derive(self, Inequality clause) except -1
