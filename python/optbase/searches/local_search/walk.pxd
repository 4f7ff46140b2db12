cimport cython

from optbase.memory cimport Arena
from optbase.problem.codes cimport code
from optbase.problem.store cimport Ints, Store, Text, integer
from optbase.searches.local_search.scores cimport IndexSet, Scores

cdef int MOVES_SAMPLED, COSTS_SAMPLED, WALK_NOISE
cdef double _WORST


@cython.final
cdef class Walk:
    cdef Arena arena
    cdef Scores scores
    cdef IndexSet costly, changed
    cdef Text best
    cdef Ints fixed
    cdef readonly object shift
    cdef public integer limit
    cdef readonly integer flips
    cdef integer cost, random, age
    cdef int variables, move, partner
    cdef bint was_misled
    cdef double price, first_price, value
    cdef double *inverse
    cdef integer *costs
    cdef integer *flipped_at
    cdef int *group_of
    cdef int *member
    cdef int *holder

    @cython.locals(is_group=Text, fits=bint, literal=int, row=integer)
    cdef Text _find_groups(self, Store store)
    @cython.locals(variable=int, group=int)
    cpdef int start(self, bytes model, bint keeps_weights) except -1
    cdef bint _is_better_holder(self, int variable, int other) noexcept
    @cython.locals(found=bint)
    cpdef bint search(self, integer ticks) except -1
    @cython.locals(values=Text)
    cpdef bytes model(self)
    cdef void _save(self) noexcept
    @cython.locals(move=int, partner=int, variable=int, best=double, ratio=double, other=int, place=integer, count=integer, budget=integer)
    cdef void _shed(self) noexcept
    cdef void _mend_or_wander(self) noexcept
    @cython.locals(index=int, place=integer, variable=int, promised=bint)
    cdef void _mend(self) noexcept
    @cython.locals(wanted=bint, place=integer, tried=int, _=integer)
    cdef void _choose_in(self, int row) noexcept
    cdef inline void _weigh(self, int variable, bint is_greedy) noexcept
    @cython.locals(other=int, best=int, place=integer, worth=double, _=integer)
    cdef inline int _partner(self, int variable, int tries, bint must_save) noexcept
    cdef double _make(self, int variable, int partner) noexcept
    cdef void _flip(self, int variable) noexcept
    cdef inline void _relist(self, int variable) noexcept
    cdef inline bint _is_tabu(self, int variable) noexcept
    @cython.locals(rise=integer)
    cdef inline integer _rise(self, int variable) noexcept
    cdef inline integer _below(self, integer bound) noexcept
