cimport cython

from optbase.problem.codes cimport code, dimacs
from optbase.problem.store cimport Integers, Ints, Store, Text, integer

cdef integer NARROW, NONE, WIDE


@cython.final
cdef class Matrix:
    cdef Store store
    cdef int size, height
    cdef Text sides, is_dropped, is_true
    cdef Integers starts, weights, totals, costs
    cdef Ints rows, same
    cdef readonly list fixed, clauses
    cdef public integer visits, allowance
    cdef readonly integer dropped, equivalences

    @cython.locals(total=integer)
    cdef int _index(self) except -1
    cdef bint is_free(self, int literal) noexcept
    cdef integer occurrences(self, int literal) noexcept
    cdef integer length(self, int row) noexcept
    cdef integer cost(self, int literal) noexcept
    cdef int fix(self, int literal) except -1
    cdef int note_implication(self, int literal, int other) except -1
    cdef void drop(self, int row) noexcept
    cdef int representative(self, int literal) noexcept
    cdef int identify(self, int literal, int other) except -1
    cpdef list substituted(self, list literals)
    @cython.locals(each=int)
    cpdef list replaced(self)
    @cython.locals(rows=Ints, row=int)
    cpdef Ints kept_rows(self)
    @cython.locals(rest=Store, source=Store, row=integer, term=integer)
    cpdef Store rest(self, Store added)
