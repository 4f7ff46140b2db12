cimport cython

from optbase.problem.codes cimport code
from optbase.problem.presolve.matrix cimport Matrix
from optbase.problem.store cimport Integers, Ints, Store, Text, integer

cdef integer LARGEST_COMPONENT, VISITS_FOR_A_COMPONENT, WIDE


@cython.final
cdef class Prober:
    cdef Matrix matrix
    cdef Integers slacks, largest
    cdef Text is_true
    cdef Ints trail, members, best
    cdef integer done, least, end

    @cython.locals(largest=integer)
    cdef int _measure(self) except -1
    @cython.locals(implied=Ints, literal=int, other=int, position=integer, found=list)
    cpdef int probe(self) except -1
    @cython.locals(seen=Text, seen_rows=Text, first=int, is_narrow=bint, is_small=bint)
    @cython.locals(index=integer, rows=integer)
    cpdef int solve_components(self) except -1
    cdef int _solve_members(self) except -1
    @cython.locals(added=integer, flip=int, cheaper=int, position=integer)
    cdef int _branch(self, int index, integer cost) except -1
    @cython.locals(consistent=bint)
    cdef bint _assume(self, int literal) except -1
    cdef inline int _put(self, int literal) except -1
    @cython.locals(consistent=bint, side=int, slack=integer)
    cdef bint _count(self, int true, int sign) except -1
    cdef int _undo(self, integer size) except -1
