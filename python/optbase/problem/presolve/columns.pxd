cimport cython

from optbase.problem.codes cimport code
from optbase.problem.presolve.matrix cimport Matrix
from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, Ints, Store, integer

cdef integer ONE, WIDE, _LOW

@cython.locals(needs=Ints, pending=Ints, literal=int)
cpdef int fix_dually(Matrix matrix) except -1
@cython.locals(helps=Integers, hashes=Integers, mixed=integer, literal=int, best=int, is_alike=bint)
cpdef int fix_dominated_columns(Matrix matrix) except -1
@cython.locals(shortest=int)
cdef int _seek_better(Matrix matrix, int literal, Integers helps) except -1
@cython.locals(are_exclusive=bint, is_useless=bint, flip=int, heavy=int, light=int)
@cython.locals(lighter=integer, place=integer, entry=integer, end=integer)
cdef bint _fix_if_dominated(Matrix matrix, int better, int worse) except -1
