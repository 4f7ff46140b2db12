cimport cython

from optbase.memory cimport Arena
from optbase.problem.codes cimport code
from optbase.problem.store cimport Ints, Text, integer
from optbase.proof.derivation cimport Derivation

cdef integer _HARD


@cython.final
cdef class Tree:
    cdef Arena arena
    cdef Ints starts, literals, payer, firsts, occurrences, units, core, steps
    cdef Derivation bound
    cdef object proof
    cdef int variables, payers, height, size, depth, forced, forcing, pending
    cdef readonly integer ticks, branchings, dead_ends, propagations
    cdef readonly double closed
    cdef readonly bint is_done
    cdef integer *weights
    cdef integer *left
    cdef int *is_true
    cdef int *scores
    cdef int *trail
    cdef int *is_second
    cdef int *reasons
    cdef int *is_used
    cdef int *is_in_core

    @cython.locals(values=Text, literal=int)
    cpdef bytes search(self, integer allowance, integer ticks)
    cdef list decisions(self)
    cdef void _backtrack(self) except *
    @cython.locals(best=int, literal=int, most=double)
    cdef int _choose(self) noexcept
    @cython.locals(room=integer, first=int, literal=int, conflict=int)
    cdef bint _exceeds(self, integer allowance) except -1
    @cython.locals(cost=integer, holds=int, free=int)
    cdef Py_ssize_t _survey(self) except -1
    @cython.locals(side=int, length=integer)
    cdef Py_ssize_t _try_both(self, int literal) except -1
    @cython.locals(found=int)
    cdef inline int _open_literal(self, int clause) noexcept
    cdef int _propagate(self, int literal, int reason) noexcept
    @cython.locals(position=int, before=int)
    cdef int _collect(self, int conflict) except -1
    cdef inline int _use(self, int clause) except -1
    cdef inline int _resolve(self) except -1
    cdef Py_ssize_t _charge(self) except -1
    cdef void _forget_core(self) noexcept
    cdef inline void _assign(self, int literal, int reason) noexcept
    cdef inline void _undo(self, int size) noexcept
