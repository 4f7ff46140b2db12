cimport cython

from optbase.problem.store cimport Integers, Ints, Store, Text, integer

cdef integer NARROW, NONE, WIDE
cdef int ABOVE, BELOW, EQUAL, PRODUCT, UNEQUAL


@cython.final
cdef class Statements:
    cdef Store constraints, goal
    cdef Integers marks, weights
    cdef Ints factors, indices
    cdef list words
    cdef public bint maximises, soft
    cdef public object top_cost, warning, notation, later_maximise, preserved, models
    cdef public int variables
    cdef readonly int used_variables

    @cython.locals(literal=int, largest=int)
    cdef int _open(self, Store store, object written, object coefficients) except -1
    cdef int close_objective(self, bint maximises) except -1
    @cython.locals(other=Statements, row=integer)
    cpdef Statements selection(self, object rows=*)
    cdef int open_product(self) except -1
    @cython.locals(lower=object, upper=object)
    cdef Py_ssize_t close(self, int relation, object bound, object weight, integer line) except -1
    cdef bint is_soft(self, integer row) noexcept
    @cython.locals(unequal=bint)
    cdef bint is_unequal(self, integer row) noexcept
    cpdef tuple statement(self, integer row)
    cdef tuple _written(self, Store store, integer row)
    cdef list product(self, int term)
    @cython.locals(number=int)
    cdef int standard_index(self, const unsigned char *text, integer start, integer end) noexcept
    cpdef int add_name(self, bytes name) except -1
    cpdef int declare(self, int variables) except -1
    cpdef str name(self, integer variable)
    @cython.locals(count=integer, taken=bytearray)
    cdef int _name_up_to(self, integer variable) except -1
    @cython.locals(text=Text)
    cdef bytes _model_text(self, bytes model)
    @cython.locals(cost=object)
    cpdef object objective_value(self, object model)
    @cython.locals(row=integer)
    cpdef list violated(self, object model, object rows=*)
    cdef bytes _whole(self, object model)
    cdef Py_ssize_t _first_violated(self, bytes model) except -2
    @cython.locals(within=bint)
    cdef bint _holds(self, integer row, bytes model) except -1
    @cython.locals(within=bint)
    cdef bint admits(self, integer row, object left) except -1
    @cython.locals(total=integer)
    cdef integer _narrow_total(self, Store store, integer row, const unsigned char *model) noexcept
    @cython.locals(total=object)
    cdef object _total(self, Store store, integer row, bytes model)
    @cython.locals(literal=int)
    cdef bint _is_true(self, int term, const unsigned char *model) noexcept
