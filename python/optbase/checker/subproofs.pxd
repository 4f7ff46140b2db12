cimport cython

from optbase.checker.arrays cimport Ints, integer
from optbase.checker.constraint cimport Constraint
from optbase.checker.database cimport Database
from optbase.checker.sums cimport Sum


@cython.final
cdef class Scope:
    cdef bytes name, label
    cdef int first
    cdef Constraint claim
    cdef dict goals


@cython.final
cdef class Subproofs:
    cdef Database database
    cdef bint has_objective, is_old
    cdef dict weights
    cdef list scopes
    cdef Sum sum
    cdef Ints changes

    cdef int open(self, bytes name, Constraint denied, Constraint claim, dict goals) except -1
    cdef int open_goal(self, bytes name, object key) except -1
    @cython.locals(scope=Scope)
    cdef Scope innermost(self)
    cdef int close(self, integer hint) except -1
    @cython.locals(literal=int, image=int, sign=int)
    cdef dict goals(self, Constraint claim, dict witness)
    @cython.locals(literal=int, image=int, sign=int)
    cdef Constraint _objective_goal(self, dict witness)
    cdef Constraint _substituted(self, Constraint constraint)
    @cython.locals(premise=Constraint, goal=Constraint, key=integer)
    cdef int autoprove(self, Constraint claim, dict goals) except -1
    @cython.locals(found=bint, place=integer)
    cdef bint _is_implied(self, Constraint premise, Constraint goal) except -1
