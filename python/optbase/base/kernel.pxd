cimport cython
from optbase.base.column cimport Column, clamped
from optbase.base.expander cimport Expander
from optbase.base.lanes cimport words
from optbase.base.price cimport Price, word

cdef word _MAX_WORD, _MAX_DIGITS, _TICKS_PER_STEP, _DIVE_RADIX
cdef word _SPARSE, _FEW_LEVELS, _MANY_LEVELS, _NARROW_BEAM, _BEAM, _WIDE_BEAM, _NEAR_ROOT

@cython.final
cdef class Kernel:
    cdef tuple base
    cdef word cost, steps
    cdef bint optimal, _four
    cdef Column _column, _narrow
    cdef Expander _expander
    cdef Price _price
    cdef bytearray _level_memory
    cdef word _limit, _node_ticks

    @cython.locals(column=Column)
    cdef int run(self, coefficients, Price price, max_radix, bint primes_only, word budget, word simd) except -1
    @cython.locals(least=word, binary=word, start=word, width=word)
    cdef bint _search(self, word ticks) except -1
    @cython.locals(levels=word, costs=word, radices=word, level=word, stop=word, whole=word, carry=word)
    @cython.locals(need=word, index=word, first=word, best=word, cost=word, digits=word, total=word)
    cdef int _try_binary(self) except -1
    cdef int _keep_best(self) except -1
    @cython.locals(level=word, node=word, rate=word, best=word, least=word, score=word)
    cdef int _dive(self) except -1
    @cython.locals(start=word, level=word, count=word, node=word)
    cdef bint _sweep(self, word width, word deadline) except -1
    cdef bint _spent(self) noexcept
    @cython.locals(count=word, node=word)
    cdef word _open_nodes(self, word level) noexcept
    @cython.locals(node=word, deadline=word, coming=word, rest=word)
    cdef int _meet(self, word level) except -1
    @cython.locals(left=word, ticks=word, by_memory=word)
    cdef word _affordable(self, word level, word width) noexcept
    @cython.locals(left=word)
    cdef word _effort_for(self, word level, word width, word count) noexcept
    @cython.locals(count=word, node=word, rate=word, threshold=word, ties=word, i=word, kept=word)
    @cython.locals(following=word, score=word)
    cdef word _select(self, word level, word width) except -1
    @cython.locals(half=word, rate=word)
    cdef word _rate(self, word level) except -1
    @cython.locals(fraction=word, logarithm=word)
    cdef word _score(self, word node, word rate) except? -1
