cimport cython

from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, integer
from optbase.searches.cutting_planes.database cimport Database
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.minimiser cimport Minimiser
from optbase.searches.cutting_planes.resolvent cimport Resolvent
from optbase.searches.cutting_planes.trail cimport Trail


@cython.final
cdef class Analysis:
    cdef Trail trail
    cdef Database database
    cdef Resolvent resolvent
    cdef Minimiser minimiser
    cdef Inequality reason, learned
    cdef Integers keys
    cdef int level
    cdef integer limit, rounded

    cdef int grow(self, object variables) except -1
    @cython.locals(is_final=bint)
    cdef int analyse(self, int conflict, int assumed) except -1
    cdef int _load_conflict(self) except -1
    cdef inline int _start(self, int level, int assumed) noexcept
    @cython.locals(position=int, scale=integer)
    cdef int _resolve(self) except -1
    @cython.locals(scale=integer, most=integer, factor=integer)
    cdef Py_ssize_t _round_reason(self, int forced, integer needed, bint may_keep) except -1
    cdef int _divide(self, integer least) except -1
    cdef bint _fit_storage(self) except -1
    @cython.locals(slack=integer, falsified=integer, taken=int, heaviest=int, term=int)
    cdef int _finish(self) except -1
