cimport cython

from optbase.lp.basis cimport Basis
from optbase.memory cimport Arena, Meter, integer

cdef double PRIMAL_TOLERANCE, DUAL_TOLERANCE, PIVOT_TOLERANCE, TINY
cdef integer TICKS_IN_A_STEP


@cython.final
cdef class Simplex:
    cdef Arena arena
    cdef Meter meter
    cdef Basis basis
    cdef readonly integer pivots
    cdef int touched_count, flip_count, gathered
    cdef int *touched
    cdef int *candidate
    cdef int *support
    cdef double *ratio
    cdef double *size
    cdef double *alpha
    cdef double *sums
    cdef double *ray
    cdef double *column
    cdef double *edge

    cpdef int solve(self, double limit, int pivots, bint trial) except -1
    cdef int choose_row(self) noexcept
    cdef void invert_row(self, int row, double sign) noexcept
    @cython.locals(alpha=double, direction=double, by_rows=bint, count=int, touched=int)
    cdef int compute_pivot_row(self) noexcept
    cdef void swap(self, int one, int other) noexcept
    cdef double gather(self, int first, int end, double step) noexcept
    @cython.locals(floor=double, step=double)
    cdef int choose_column(self, int count, double slope) noexcept
    cdef void flip(self) noexcept
    @cython.locals(length=int)
    cdef bint pivot(self, int row, int entering, double sign) except -1
