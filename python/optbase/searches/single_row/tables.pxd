cimport cython

from optbase.memory cimport Arena, Meter, integer, wide

cdef integer BITS, ONE, LIMB, MASK, SLICE

cdef integer compare(integer *a, integer i, integer *b, integer j, integer limbs) noexcept
@cython.locals(carry=integer)
cdef void add_limbs(integer *total, integer *a, integer i, integer *b, integer j,
                    integer first, integer end) noexcept


@cython.final
cdef class Sums:
    cdef Arena arena
    cdef Meter meter
    cdef integer *words
    cdef readonly integer size, first, last

    cdef void fill_words(self, integer first, integer end) noexcept
    cdef void shift_up(self, integer weight, integer high, integer low) noexcept
    cdef void shift_down(self, integer weight, integer low, integer high) noexcept
    cdef integer common_in_words(self, Sums other, integer first, integer end) noexcept


@cython.final
cdef class States:
    cdef Arena arena, source_arena, target_arena, scratch
    cdef Meter meter
    cdef list history
    cdef object weight_shift, cost_shift
    cdef integer *source
    cdef integer *target
    cdef integer *parents
    cdef integer *item
    cdef integer *moved
    cdef integer *low
    cdef integer *high
    cdef integer *slopes
    cdef readonly integer count, size, traces, best_trace, best_partner
    cdef integer split, limbs, room, target_room, without, taking, kept, recorded, step
    cdef integer head, tail
    cdef bint packing

    cdef write(self, integer *record, integer place, object weight, object cost)
    cdef bint merge(self) noexcept
    cdef integer record(self, integer trace) noexcept
    @cython.locals(total=wide, room=wide, need=wide, margin=wide)
    cdef bint may_win(self, integer *state, integer place, integer slope) noexcept
    cdef bint pair(self, States other) noexcept
    cpdef list steps(self, integer trace)
