cimport cython

from optbase.problem.statements cimport Statements
from optbase.problem.store cimport Ints, Store, integer

cdef int PRODUCT


@cython.final
cdef class _Lineariser:
    cdef Statements statements
    cdef int variables
    cdef Store rows
    cdef dict helpers
    cdef object offset
    cdef list costly, costs

    @cython.locals(statements=Statements, stated=Store, seen=Ints, copied=integer)
    cdef int _add_constraints(self) except -1
    cdef Py_ssize_t _emit(self, list literals, list coefficients, object lower, object upper) except -1
    @cython.locals(terms=list, coefficients=list, term=int)
    cdef tuple _sum(self, Store store, integer row, bint plain)
    cdef object _product(self, int term)
    @cython.locals(statements=Statements, stated=Store, when_false=object, when_true=object)
    cdef Py_ssize_t _rewrite(self, integer row, bint plain) except -1
    cdef int _charge(self, object literal, object cost) except -1
    cdef int _split(self, list literals, list coefficients, object low, object high) except -1
