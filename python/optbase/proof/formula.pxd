cimport cython

from optbase.problem.statements cimport Statements
from optbase.problem.store cimport Integers, Ints, Store, Text, integer, merged
from optbase.proof.writer cimport positive

cdef integer NONE
cdef int PRODUCT, _HOLDS, _IS_ABOVE, _IS_PRODUCT


@cython.final
cdef class Formula:
    cdef Statements statements
    cdef int variables
    cdef Store rows
    cdef Text kinds
    cdef Integers subjects
    cdef dict products
    cdef bint has_clauses, is_veripb
    cdef object constant
    cdef list costly, costs
    cdef readonly Ints first_steps
    cdef readonly int steps
    cdef readonly object problem
    cdef readonly bytes names, prefix

    @cython.locals(statements=Statements, values=Text, stated=Store, helper=integer)
    cpdef bytes complete(self, bytes model)
    @cython.locals(statements=Statements, stated=Store, seen=Ints, row=integer)
    cdef int _add_statements(self) except -1
    cdef int _add_soft_clause(self, integer row) except -1
    @cython.locals(statements=Statements, stated=Store, guard=int, above=int, is_unequal=object)
    cdef int _add(self, integer row, list literals, list weights) except -1
    cdef int _guarded(self, list literals, list weights, object degree, int inner, int outer) except -1
    @cython.locals(literals=list, weights=list)
    cdef tuple _sum(self, Store store, integer row)
    cdef int _helper(self, int kind, integer subject) except -1
    cdef int _emit(self, list literals, list weights, object lower, object upper) except -1
    cdef int _count(self, integer row) except -1
    @cython.locals(statements=Statements, text=Text, products=integer, variable=int, is_product=bint)
    cdef int _name(self, bint is_old) except -1
