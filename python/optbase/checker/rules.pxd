cimport cython

from optbase.checker.arrays cimport integer
from optbase.checker.constraint cimport Constraint
from optbase.checker.database cimport Database
from optbase.checker.phrases cimport Phrases
from optbase.checker.subproofs cimport Subproofs
from optbase.checker.tokens cimport END, NUMBER, Tokens


@cython.final
cdef class Rules:
    cdef Tokens tokens
    cdef Database database
    cdef object ledger
    cdef readonly Phrases phrases
    cdef Subproofs subproofs
    cdef public integer line
    cdef object kept
    cdef bint is_refuted
    cdef readonly bint has_strengthened

    @cython.locals(label=bytes)
    cpdef int run_format_3(self) except -1
    cdef Py_ssize_t _rule_3(self, bytes word) except -1
    @cython.locals(is_loaded=bint)
    cpdef int run_format_1(self) except -1
    cdef int _rule_1(self, bytes word) except -1
    cdef int _common_rule(self, bytes word) except -1
    cdef int _outermost(self, bytes word) except -1
    cdef bint _opens(self, int separator, bytes word) except -1
    cdef Py_ssize_t _hint(self) except -1
    cdef Constraint _closed_constraint(self)
    cdef int _count(self, object count) except -1
    cdef int _rup(self, Constraint claim) except -1
    @cython.locals(literal=int)
    cdef int _red(self, Constraint claim, dict witness, bint has_subproof) except -1
    cdef Py_ssize_t _compare(self, Constraint claim, integer number, bint exactly) except -1
    cdef list _ids(self)
    @cython.locals(number=integer)
    cdef list _selection(self)
    @cython.locals(first=integer, in_core=bint)
    cdef int _delete(self, list numbers, bytes word) except -1
