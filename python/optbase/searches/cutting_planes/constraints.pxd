cimport cython

from optbase.problem.codes cimport code, dimacs
from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, Store, integer
from optbase.proof.derivation cimport Derivation
from optbase.searches.cutting_planes.database cimport Database
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport *
from optbase.searches.cutting_planes.log cimport Log
from optbase.searches.cutting_planes.propagator cimport Propagator
from optbase.searches.cutting_planes.trail cimport Trail
from optbase.searches.cutting_planes.wide cimport WideConstraint

cdef integer NONE, WIDE


@cython.final
cdef class Constraints:
    cdef Propagator propagator
    cdef Trail trail
    cdef Database database
    cdef readonly Log log
    cdef Inequality scratch
    cdef Integers keys
    cdef set superseded
    cdef bint is_refuted
    cdef readonly integer last_id
    cdef integer learned_words
    cdef int learned, settled_words, settled_slots, simplified_at, units_logged

    @cython.locals(total=integer, side=int)
    cdef int load(self, Store store, integer row) except -1
    cpdef Py_ssize_t add(self, list literals, list coefficients, object degree, integer step=*, bint is_learned=*) except? -1
    @cython.locals(index=int, added=WideConstraint, fixed_terms=Derivation)
    cpdef int add_wide(self, list literals, list coefficients, object degree, integer step) except -1
    @cython.locals(wide=WideConstraint)
    cpdef int tighten(self, int index, object amount, integer step) except -1
    cpdef int remove(self, int index) except -1
    cpdef int supersede(self, object identity) except -1
    cpdef int fix(self, int literal) except -1
    cdef int keep(self, Inequality inequality, bint is_learned) except -1
    cpdef int settle(self) except -1
    @cython.locals(place=int, rank=integer, uses=integer, worth=integer, position=int, forgotten=list)
    cdef int reduce(self) except -1
    cdef Py_ssize_t _name(self, integer step) noexcept
    @cython.locals(steps=Derivation)
    cdef Py_ssize_t _name_wide(self, WideConstraint wide, integer step) except? -1
    cdef int _keep_scratch(self, bint is_learned) except -1
