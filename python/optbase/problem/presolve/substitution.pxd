cimport cython

from optbase.problem.codes cimport dimacs
from optbase.problem.presolve.matrix cimport Matrix
from optbase.problem.store cimport Ints, Store, Text, integer


@cython.final
cdef class Definitions:
    cdef Ints literals
    cdef Store rows

    cpdef int define(self, int literal, list literals, list weights, object lower) except -1
    @cython.locals(values=Text, rows=Store, total=integer, row=integer)
    cpdef bytes restore(self, bytes model)


@cython.locals(literal=int, row=int)
cpdef list absorb_singletons(Matrix matrix, Definitions definitions, Store widened)
