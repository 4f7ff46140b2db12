cimport cython
from optbase.base.kernel cimport Kernel
from optbase.base.price cimport Price, price_of, word
from optbase.base.simd cimport current_width

cdef list _idle

cdef class SearchResult:
    cdef readonly object base, cost, optimal, steps

@cython.locals(kernel=Kernel, price=Price, width=word)
cpdef optimal_base(coefficients, cost=*, algorithm=*, max_radix=*, primes_only=*, budget=*)
