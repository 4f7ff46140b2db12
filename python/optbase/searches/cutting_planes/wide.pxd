cimport cython

from optbase.problem.codes cimport code, dimacs
from optbase.problem.store cimport Integers, Ints, integer
from optbase.proof.derivation cimport Derivation
from optbase.searches.cutting_planes.inequality cimport Inequality
from optbase.searches.cutting_planes.layout cimport NEVER
from optbase.searches.cutting_planes.trail cimport Trail


@cython.final
cdef class WideConstraint:
    cdef Trail trail
    cdef Ints literals
    cdef Integers coefficients
    cdef object degree, exact_slack
    cdef integer identity, slack
    cdef int cursor, epoch
    cdef bint is_exact
    cdef Derivation fixed_terms

    cdef int tighten(self, integer identity, object amount) except -1
    cdef bint count(self, int term, int sign) except -1
    cdef bint is_violated(self) except -1
    @cython.locals(first=int, term=int, forced=int)
    cdef int next_forced(self, int epoch) except -1
    cdef int explain(self, Inequality into, int position, int forced) except -1
    @cython.locals(term=int, divisor=object, degree=object, lost=object, most=object, weights=list)
    cdef int _narrow(self, Inequality into, int position, int forced) except -1
