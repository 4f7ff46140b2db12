cimport cython

from optbase.checker.constraint cimport Constraint
from optbase.checker.sums cimport Sum
from optbase.checker.tokens cimport Names


@cython.final
cdef class Formula:
    cdef readonly Names names
    cdef readonly list spelled, constraints
    cdef readonly Constraint objective
    cdef readonly str prefix, version
    cdef dict products
    cdef Sum sum

    cdef int _name_variables(self, object statements, str version) except -1
    cdef int _define(self, str name) except -1
    cdef int _fresh(self, str letter, object number) except -1
    @cython.locals(dimacs=int)
    cdef list _literals(self, list terms)
    @cython.locals(violated=int)
    cdef int _add_soft_clause(self, list literals, object weight, object row, Sum costs) except -1
    @cython.locals(side=int)
    cdef int _add(self, list literals, list weights, str relation, object bound, object row, int on) except -1
    cdef Constraint _at_least(self, list literals, list weights, object bound)
    cdef Constraint _guarded(self, int guard, Constraint constraint)
    cpdef Constraint at_least(self, object value)
