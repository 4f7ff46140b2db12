cimport cython
from optbase.base.column cimport Column
from optbase.base.divisors cimport LargeRadices
from optbase.base.frontier cimport Frontier
from optbase.base.interval_bound cimport IntervalBound
from optbase.base.lanes cimport check_signals, reals, truncate
from optbase.base.price cimport INPUTS, Price, word
from optbase.base.vectors cimport scan
from optbase.base.whole_bound cimport WholeBound

cdef word _MAX_WORD, _MAX_DIGITS, _SMALL_PRIMES, _SMALL_RADIX

@cython.final
cdef class Expander:
    cdef Frontier frontier
    cdef IntervalBound intervals
    cdef WholeBound whole
    cdef word cost, best, limit, effort, deadline, expanded, most_nodes
    cdef bint complete, _primes_only
    cdef Column _column
    cdef Price _price
    cdef LargeRadices _large
    cdef bytearray _lane_memory
    cdef double* _lanes
    cdef object _max_radix
    cdef word _next_check, _node, _cost, _carry, _index, _by_two, _by_three

    cdef int reset(self, Column column, Price price, max_radix, bint primes_only) except -1
    cdef int restart(self, word limit, word deadline) except -1
    @cython.locals(key=word, cost=word, carry=word, limit=word, above=word, total=word, most=word)
    @cython.locals(last=word, rest=word)
    cdef int expand(self, word node, word level) except -1
    @cython.locals(walk=word, reach=word, radix=word, size=word, end=word, lane=word, digits=word)
    cdef int _try_radices(self, word limit, word most) except -1
    @cython.locals(cost=word, carry=word, rest=word, estimate=word)
    cdef int _step(self, word radix, word digits, word nonzero) except -1
    @cython.locals(sorters=word, live=word, rest=word)
    cdef inline word _rest_of_live(self, word radix, word carry) except -1
    cdef inline bint _splits(self, word radix, word inputs) noexcept
    @cython.locals(factor=word)
    cdef bint _is_prime(self, word radix) except -1
    @cython.locals(node=word)
    cdef tuple best_base(self)
