cimport cython
from optbase.base.kernel cimport Kernel
from optbase.base.price cimport Price, price_of

cdef list _idle

cdef class SearchResult:
    cdef readonly object base, cost, optimal, steps

@cython.locals(kernel=Kernel, price=Price)
cpdef optimal_base(coefficients, cost=*, algorithm=*, max_radix=*, primes_only=*, budget=*)
