cimport cython

from optbase.problem.store cimport Integers, Ints, Store, integer

cdef integer NONE, WIDE, _SHORT

cdef bint _less(Integers left, integer here, Integers right, integer there) except -1
cdef integer _mixed(integer number) noexcept


@cython.final
cdef class _Propagator:
    cdef Store rows
    cdef Integers spare, room, heaviest
    cdef dict heaps
    cdef int variables
    cdef Ints true
    cdef readonly list trail, conflict

    @cython.locals(rows=Store, start=integer)
    cdef object _merge(self, integer row)
    @cython.locals(literals=Ints, coefficients=Integers, start=integer, end=integer)
    cdef int _load(self, integer row, object constant) except -1
    cpdef int assume(self, int literal) except -1
    @cython.locals(firsts=Integers, terms=Integers, owners=Ints, slack=Integers, literal=int)
    @cython.locals(row=integer, term=integer, done=integer, visits=integer)
    cpdef int propagate(self) except -1
    @cython.locals(variable=integer)
    cdef int _list_occurrences(self, Integers firsts, Integers terms, Ints owners) except -1
    @cython.locals(start=integer, end=integer, heap=list)
    cdef int _force_all(self, integer row) except -1
    cdef bint _force(self, integer row, integer term) except -1
    @cython.locals(stated=Store, offset=object, literal=int, cost=object)
    cpdef tuple objective(self, object literals, object coefficients)


@cython.final
cdef class _Rest:
    cdef Store rows
    cdef Ints origins
    cdef dict other_origins
    cdef list conflict
    cdef Integers places

    cdef int _take_all(self, _Propagator propagator) except -1
    @cython.locals(source=Store, rows=Store, start=integer)
    cdef int _take(self, _Propagator propagator, integer row) except -1
    cpdef int divide(self) except -1
    @cython.locals(rows=Store, start=integer, end=integer)
    cdef int _divide(self, integer row) except -1
    cdef int _check(self, integer row) except -1
    @cython.locals(rows=Store, changed=bint, any_changed=bint)
    cpdef bint saturate(self) except -1
    @cython.locals(table=Ints, hashes=Ints, mask=integer, lengths=integer, row=integer)
    cdef int _join_all(self, integer variables) except -1
    @cython.locals(sign=int)
    cdef int _look_up(self, integer row, Ints table, Ints hashes, integer mask, bint enters) except -1
    @cython.locals(rows=Store, plain=integer, negated=integer, coefficient=integer)
    cdef Py_ssize_t _hash(self, integer row) except -1
    @cython.locals(rows=Store, sign=int, start=integer, end=integer)
    cdef int _match(self, integer kept, integer row) except -2
    cdef int _join(self, integer kept, integer row, int sign) except -1
    cdef object _upper(self, integer row, object total)
    @cython.locals(rows=Store, origins=Ints)
    cpdef object problem(self, object variables, list conflict)
