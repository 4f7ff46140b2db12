cimport cython

from optbase.problem.store cimport Integers, integer

cdef integer sort(Integers keys) noexcept
@cython.locals(visits=integer, left=integer, right=integer)
cdef integer _quicksort(Integers keys, integer low, integer high) noexcept
