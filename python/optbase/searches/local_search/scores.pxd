cimport cython

from optbase.memory cimport Arena
from optbase.problem.codes cimport code
from optbase.problem.store cimport Store, Text, integer

cdef integer NARROW, NONE
cdef double _NOISE


@cython.final
cdef class IndexSet:
    cdef Arena arena
    cdef int size
    cdef int *members
    cdef int *places

    cdef void add(self, int member) noexcept
    cdef void discard(self, int member) noexcept


@cython.final
cdef class Scores:
    cdef Arena arena
    cdef Store store
    cdef IndexSet violated, gainful
    cdef int variables, height, broken
    cdef integer ticks
    cdef int *literals
    cdef int *starts
    cdef int *rows
    cdef int *mix
    cdef int *true
    cdef integer *coefficients
    cdef integer *amounts
    cdef integer *lower
    cdef integer *upper
    cdef integer *largest
    cdef integer *sums
    cdef double *unit
    cdef double *weight
    cdef double *score

    cdef int _load(self, Text skipped) except -1
    @cython.locals(total=integer, largest=integer, shift=object)
    cdef int _load_row(self, Store store, int row) except -1
    @cython.locals(total=integer, mix=int)
    cdef int rescore(self, bint keeps_weights) except -1
    @cython.locals(step=integer)
    cdef void add_weight(self, int row, double amount) noexcept
    @cython.locals(side=int, literal=int, sign=int)
    cdef void flip(self, int variable) noexcept
    cdef inline void _update_clause(self, int row, int literal, integer others, int sign) noexcept
    @cython.locals(step=integer)
    cdef void _update(self, int row, integer before, integer after) noexcept
    @cython.locals(amount=integer)
    cdef inline integer _violation(self, int row, integer total) noexcept
    cdef inline void _credit_all(self, int row, double amount) noexcept
    cdef inline void _list(self, int row) noexcept
    cdef inline void _credit(self, int variable, double amount) noexcept
