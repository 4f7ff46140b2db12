cimport cython
from optbase.base.column cimport Column
from optbase.base.divisors cimport LargeRadices
from optbase.base.frontier cimport Frontier
from optbase.base.lanes cimport check_signals, reals, truncate
from optbase.base.price cimport Price, word
from optbase.base.vectors cimport scan

cdef word _MAX_WORD, _MAX_DIGITS, _TICKS_PER_STEP, _SMALL_PRIMES, _SMALL_RADIX, _DIVE_RADIX
cdef word _FEW_LEVELS, _NARROW_BEAM, _BEAM, _WIDE_BEAM

@cython.final
cdef class Kernel:
    cdef Column column, _narrow
    cdef Frontier frontier
    cdef LargeRadices _large
    cdef Price _price
    cdef bytearray _lane_memory
    cdef double* _lanes
    cdef object _max_radix
    cdef tuple base
    cdef word cost, steps, simd
    cdef bint optimal, _primes_only, _complete
    cdef word _limit, _deadline, _next_check, _node_ticks, _expanded, _best, _effort, _index

    @cython.locals(limit=word, ticks=word, width=word)
    cdef int run(self, coefficients, Price price, max_radix, bint primes_only, word budget) except -1
    @cython.locals(start=word, level=word, most_nodes=word, spent=bint, count=word, node=word)
    cdef bint _sweep(self, word width, word limit, word deadline) except -1
    @cython.locals(left=word, by_time=word)
    cdef word _affordable(self, word level, word width, word most_nodes) noexcept
    @cython.locals(left=word)
    cdef word _effort_for(self, word level, word width, word count) noexcept
    @cython.locals(count=word, node=word, half=word, rate=word, threshold=word, ties=word, i=word, kept=word, following=word, score=word)
    cdef word _select(self, word level, word width) except -1
    @cython.locals(fraction=word, logarithm=word)
    cdef word _score(self, word node, word rate) except? -1
    @cython.locals(cost=word, carry=word, total=word, most=word, last=word, limit=word, above=word)
    cdef int _expand(self, word node, word level) except -1
    @cython.locals(walk=word, radix=word, size=word, end=word, lane=word)
    cdef int _try_radices(self, word node, word limit, word most) except -1
    @cython.locals(carry=word, cost=word, live=word, sorters=word, estimate=word)
    cdef int _step(self, word node, word radix, word digits, word nonzero) except -1
    @cython.locals(factor=word)
    cdef bint _is_prime(self, word radix) except -1
    cdef tuple _path(self, word node)
