cimport cython

from optbase.memory cimport Arena, Meter, integer
from optbase.lp.sparse cimport Rows, Vectors

cdef int MOST_UPDATES
cdef double TINY, SINGULAR, THRESHOLD
cdef integer TICKS_TO_FACTORISE


@cython.final
cdef class Factor:
    cdef Arena arena, pool
    cdef Meter meter
    cdef Rows rows
    cdef Vectors lower, upper, upper_columns, updates
    cdef int slack_count, size, room, single_count, version
    cdef readonly bint filled_in
    cdef integer effort, update_effort
    cdef int *head
    cdef int *place
    cdef int *first
    cdef int *count
    cdef int *live
    cdef int *singles
    cdef int *waiting
    cdef int *seen
    cdef int *links
    cdef double *value
    cdef double *pivot_row
    cdef double *inverse
    cdef double *update_inverse

    cdef void insert(self, int row, int column, double value)
    cdef void lose_entry(self, int line) noexcept
    cdef void factorise(self, int *active, int height, int *basic)
    cdef int load(self, int *active, int height, int *basic) except -1
    @cython.locals(largest=double, usable=bint)
    cdef int best_in_column(self, int column) noexcept
    cdef int only_in_row(self, int line) noexcept
    cdef void eliminate(self, int pivot)
    cdef void subtract_pivot_row(self, int row, double multiple)
    cdef void retire(self, int column) noexcept
    cdef void solve(self, double *vector) noexcept
    cdef void solve_transposed(self, double *vector) noexcept
    cdef void replace(self, int row, double *column, int *support, int length)
    cdef bint is_stale(self) noexcept
    cdef bint is_full(self) noexcept
