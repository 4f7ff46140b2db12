cimport cython

from optbase.problem.statements cimport Statements
from optbase.problem.store cimport Store, integer

cdef integer MAX_VARIABLES
cdef int ABOVE, EQUAL


@cython.final
cdef class _Parser:
    cdef bytes text
    cdef const unsigned char *at
    cdef object source, clauses, top
    cdef Statements statements
    cdef integer size, start, end, previous_end, largest, line, variables
    cdef bint is_weighted, starts_line

    @cython.locals(variables=object)
    cdef int _header(self) except -1
    @cython.locals(store=Store, weight=object, literal=int)
    cdef int _clause(self) except -1
    @cython.locals(first=integer, variable=integer, offset=integer)
    cdef int _literal(self, integer line) except? -1
    cdef object _count(self, object what)
    @cython.locals(offset=integer)
    cdef int _advance(self) except -1
    cdef bytes _word(self)
