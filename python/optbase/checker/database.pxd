cimport cython

from optbase.checker.arrays cimport Ints, Lists, integer
from optbase.checker.assignment cimport Assignment
from optbase.checker.constraint cimport Constraint
from optbase.checker.propagator cimport Propagator
from optbase.checker.tokens cimport Names

cdef integer _MAX_CONSTRAINTS, _RECENT


@cython.final
cdef class Database:
    cdef readonly Names names
    cdef readonly list constraints
    cdef Propagator propagator
    cdef Assignment scratch
    cdef Ints births, places
    cdef Lists occurrences
    cdef integer indexed

    cpdef int add(self, Constraint constraint) except -1
    @cython.locals(constraint=Constraint)
    cpdef Constraint get(self, integer number)
    cdef int delete(self, integer number) except -1
    @cython.locals(number=integer)
    cdef int delete_from(self, integer first) except -1
    @cython.locals(constraint=Constraint, number=integer, place=integer, birth=integer, count=integer)
    cdef list holding(self, int literal)
    @cython.locals(place=int, lost=integer, degree=integer, kept=integer, spare=object, wide_kept=object)
    cpdef bint implies(self, Constraint premise, Constraint goal) except -1
    cpdef bint entails(self, Constraint premise, Constraint goal) except -1
    @cython.locals(constraint=Constraint, number=integer)
    cpdef int find(self, Constraint goal, bint exactly) except -1
    @cython.locals(constraint=Constraint)
    cpdef bint has_contradiction(self) except -1
    cpdef bint refutes(self, list constraints) except -1
    cdef bint contradicts(self, Constraint assumption) except -1
    @cython.locals(assignment=Assignment, root=integer)
    cpdef object evaluate(self, Constraint given, list formula, Constraint goal, bint extend)
    @cython.locals(constraint=Constraint, number=integer)
    cdef int _require(self, Assignment assignment, list constraints) except -1
