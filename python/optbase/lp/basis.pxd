cimport cython

from optbase.lp.domain cimport Domain
from optbase.lp.factor cimport Factor
from optbase.memory cimport Arena, Meter, integer
from optbase.lp.sparse cimport Rows, Vectors

cdef double DUAL_TOLERANCE, VIOLATION


@cython.final
cdef class Basis:
    cdef Arena arena
    cdef Meter meter
    cdef Rows rows
    cdef readonly Factor factor
    cdef Vectors columns, scratch
    cdef readonly int height
    cdef readonly double objective, unit, distortion
    cdef int width, free_count, free_terms, saved_version, saved_updates
    cdef integer saved_effort
    cdef double saved_objective, salt
    cdef int *active
    cdef int *age
    cdef int *basic
    cdef int *free
    cdef int *saved_marks
    cdef double *x
    cdef double *lower
    cdef double *upper
    cdef double *cost
    cdef double *reduced
    cdef double *weight
    cdef double *work
    cdef double *saved

    @cython.locals(noise=double)
    cdef void set_costs(self) noexcept
    @cython.locals(variable=int)
    cpdef replace_costs(self, object costs)
    cpdef list duals(self)
    cpdef list sides(self)
    @cython.locals(row=int)
    cpdef activate(self, list added)
    cdef void take_in(self, int row) noexcept
    cpdef list active_rows(self)
    @cython.locals(loose=bint)
    cpdef list deactivate_idle(self, int age)
    @cython.locals(row=int)
    cpdef list violated(self, list candidates)
    cdef void load_columns(self)
    cdef void clear(self, double *vector) noexcept
    cdef void add_column(self, int variable, double factor, double *vector) noexcept
    cdef void compute_duals(self) noexcept
    cdef void price(self, int variable) noexcept
    cdef void list_free(self) noexcept
    @cython.locals(stays=bint, high=bint)
    cdef void refresh(self)
    cdef void move_basics(self) noexcept
    @cython.locals(value=int, step=double)
    cpdef follow(self, Domain domain)
    cpdef save(self)
    cpdef restore(self)
    cpdef bytes snapshot(self)
    @cython.locals(variable=int)
    cpdef list resume(self, bytes snapshot)
    cpdef bint agrees(self, Domain domain) noexcept
    cpdef list point(self, Domain domain)
    @cython.locals(free=bint)
    cpdef list fractional(self, Domain domain)
