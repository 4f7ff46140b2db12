cimport cython

from optbase.relaxation.memory cimport Arena, Meter, integer

cdef integer BITS, ONE, NARROW

cdef bint product_below(object a, object b, object c, object d)


@cython.final
cdef class Sums:
    cdef Arena arena
    cdef Meter meter
    cdef integer *words
    cdef integer size, first, last

    cpdef fill(self, integer lower, integer upper)
    cpdef add(self, integer weight)
    cpdef subtract(self, integer weight)
    cpdef integer common(self, Sums other)


@cython.final
cdef class States:
    cdef Arena arena, history
    cdef Meter meter
    cdef integer *weight
    cdef integer *cost
    cdef int *trace
    cdef int *parent
    cdef int *item
    cdef readonly integer count, traces, best_cost, best_trace
    cdef integer room, trace_room, current

    cdef reserve(self)
    cpdef branch(self, integer item, integer weight, integer cost, bint dominance)
    cdef integer record(self, integer state) noexcept
    cdef void move(self, integer state, integer place) noexcept
    cpdef keep_within(self, integer lower, integer upper, integer allowance)
    @cython.locals(hopeless=bint)
    cpdef keep_promising(self, integer capacity, integer add_weight, integer add_gain,
                         integer drop_weight, integer drop_gain)
    cpdef list items(self, integer trace)
    cpdef object join(self, States other, integer lower, integer upper)
