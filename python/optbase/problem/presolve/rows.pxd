cimport cython

from optbase.problem.codes cimport code
from optbase.problem.presolve.matrix cimport Matrix
from optbase.problem.store cimport Integers, Ints, integer

cdef integer ONE

@cython.locals(marks=Ints, literal=int)
cpdef int find_doubletons(Matrix matrix) except -1
@cython.locals(signatures=Integers, marks=Ints, signature=integer, is_clause=bint, is_packing=bint)
@cython.locals(flip=int)
cpdef int drop_dominated_rows(Matrix matrix) except -1
@cython.locals(shared=integer, is_one_sided=bint)
cdef void _compare(Matrix matrix, int row, int other, int flip, Ints marks) noexcept
