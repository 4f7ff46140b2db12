cimport cython

from optbase.checker.arrays cimport Ints, Lists, integer
from optbase.checker.assignment cimport Assignment
from optbase.checker.constraint cimport Constraint


@cython.final
cdef class Propagator:
    cdef list constraints
    cdef Assignment assignment
    cdef Lists watches, counters
    cdef Ints reasons, levels, tight, starts, waiting
    cdef int attached, conflict
    cdef integer valid, head, epoch

    cdef int note_unit(self, int number, int literal) except -1
    @cython.locals(place=int, is_true=bint)
    cdef int note_deletion(self, int number, Constraint constraint) except -1
    @cython.locals(level=integer, number=int)
    cdef Py_ssize_t settle(self, integer variables) except -1
    cdef bint extend(self, Constraint first, Constraint second) except -1
    @cython.locals(constraint=Constraint, position=integer, entry=integer)
    cdef int backtrack(self, integer size) except -1
    @cython.locals(position=integer)
    cdef int _attach(self, int number, Constraint constraint) except -1
    @cython.locals(found=int, place=int)
    cdef bint _watch(self, int number, Constraint clause) except -1
    @cython.locals(place=int)
    cdef bint _count(self, int number, Constraint constraint) except -1
    cdef inline int _lower(self, Constraint constraint, int place) except -1
    cdef inline bint _exceeds_slack(self, Constraint constraint, int place) except -1
    cdef inline void _imply(self, int literal, int number) noexcept
    @cython.locals(conflict=int, falsified=int)
    cdef int _propagate(self) except -1
    @cython.locals(constraint=Constraint, kept=integer, entry=integer, conflict=int, place=int)
    cdef int _visit_counters(self, int falsified) except -1
    @cython.locals(clause=Constraint, kept=integer, entry=integer, conflict=int, place=int)
    cdef int _visit_watches(self, int falsified) except -1
