cimport cython

from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, integer
from optbase.searches.cutting_planes.database cimport Database
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.trail cimport Trail
from optbase.searches.cutting_planes.watches cimport Watches
from optbase.searches.cutting_planes.wide cimport WideConstraint


@cython.final
cdef class Propagator:
    cdef Trail trail
    cdef Database database
    cdef Watches watches
    cdef Integers keys
    cdef int done, epoch, conflict
    cdef integer propagations

    cdef void assign(self, int literal, int reason) noexcept
    cdef bint propagate(self) except -1
    @cython.locals(ticks=integer, word=int, position=int)
    cdef int backjump(self, int level) except -1
    @cython.locals(first=int, word=int, term=int)
    cdef int attach(self, int place) except -1
    cdef int attach_wide(self, int index) except -1
    cdef int detach_wide(self, int index) except -1
    @cython.locals(literal=int)
    cdef int visit_wide(self, int index) except -1
    cdef inline WideConstraint _wide(self, int index)
    @cython.locals(earliness=integer)
    cdef inline int _rank(self, int literal, int value) except -1
    cdef inline int _watch(self, int literal, int hint, int constraint) except -1
    cdef inline int _count(self, int literal, int slot, int coefficient, int term) except -1
    @cython.locals(read=int, kept=int, end=int, first=int, ticks=integer)
    cdef inline int _visit_watches(self, int false) except -1
    @cython.locals(word=int, start=int, end=int)
    cdef inline int _unfalsified(self, int place, int first) noexcept
    @cython.locals(word=int, first=int, end=int)
    cdef bint _visit_cardinality(self, int place, int term) except -1
    @cython.locals(word=int, end=int)
    cdef inline int _visit_counters(self, int false) except -1
    @cython.locals(word=int, first=int, start=int, end=int, slack=integer)
    cdef bint _visit_general(self, int slot, int term, bint has_unwatched) except -1
    @cython.locals(excess=integer, first=int)
    cdef int _attach_general(self, int place) except -1
    cdef int _watch_term(self, int place, int term) except -1
