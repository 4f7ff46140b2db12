cimport cython

from optbase.problem.codes cimport code, dimacs
from optbase.problem.store cimport Ints, Store, Text, integer
from optbase.proof.derivation cimport Derivation
from optbase.searches.cutting_planes.analysis cimport Analysis
from optbase.searches.cutting_planes.constraints cimport Constraints
from optbase.searches.cutting_planes.database cimport Database
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.order cimport Order
from optbase.searches.cutting_planes.propagator cimport Propagator
from optbase.searches.cutting_planes.trail cimport Trail

cdef integer CONFLICTS_IN_A_RESTART, MOST_LEARNED, MOST_LEARNED_WORDS, REDUCTION_STEP, TICKS_PER_WORK


@cython.final
cdef class Engine:
    cdef Trail trail
    cdef Database database
    cdef Propagator propagator
    cdef readonly Constraints constraints
    cdef Analysis analysis
    cdef Order order
    cdef list lemmas
    cdef Ints assumptions, is_assumed
    cdef int assumed, units_taken, shared_variables
    cdef readonly integer conflicts
    cdef integer decisions, restarts, restart_at, luby_count, luby, most_learned, ticks_taken

    cpdef int grow(self, integer variables) except -1
    cpdef Py_ssize_t load(self, Store store, integer row, integer work) except -1
    cpdef Py_ssize_t take_work(self) except -1
    cpdef int assume(self, int literal) except -1
    cpdef int retract(self, int literal) except -1
    cpdef int prefer(self, object literals, bint lasting) except -1
    @cython.locals(variable=int)
    cpdef int follow(self, bytes model, bint lasting) except -1
    cpdef int favour(self, int literal, double activity) except -1
    @cython.locals(literal=int)
    cpdef int search(self, integer work, bint assuming) except -1
    @cython.locals(values=Text)
    cpdef bytes model(self, int variables)
    @cython.locals(each=int)
    cpdef list take_units(self)
    @cython.locals(enough=integer)
    cpdef tuple take_core(self)
    cdef int _share(self, Inequality kept) except -1
    cdef int _backjump(self, int level) except -1
    cdef int _learn(self) except -1
    @cython.locals(kept=int, failed=int)
    cdef bint _make_assumptions(self) except -1
    cdef int _restart_or_reduce(self) except -1
