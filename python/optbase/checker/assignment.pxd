cimport cython

from optbase.checker.arrays cimport Ints, integer
from optbase.checker.constraint cimport Constraint


@cython.final
cdef class Assignment:
    cdef Ints values, trail

    cdef int cover(self, integer variables) except -1
    cdef void assign(self, int literal) noexcept
    cdef void undo(self, integer size) noexcept
    @cython.locals(left=int, last=int, slack=integer, place=int)
    cdef bint scan(self, Constraint constraint) except -1
    @cython.locals(slack=object, place=int)
    cdef bint _scan_wide(self, Constraint constraint) except -1
    @cython.locals(size=integer, constraint=Constraint)
    cdef bint refutes(self, list constraints) except -1
    @cython.locals(slack=integer, place=int)
    cdef bint satisfies(self, Constraint constraint) except -1
    @cython.locals(total=object, place=int)
    cdef object total(self, Constraint constraint)
    @cython.locals(place=int)
    cdef bint decides(self, Constraint constraint) except -1
