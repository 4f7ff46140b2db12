cimport cython

from optbase.checker.arrays cimport integer
from optbase.checker.constraint cimport Constraint
from optbase.checker.database cimport Database
from optbase.checker.sums cimport Sum
from optbase.checker.tokens cimport NAME, NUMBER, OTHER, Tokens


@cython.final
cdef class Phrases:
    cdef Tokens tokens
    cdef Database database
    cdef Sum sum
    cdef dict labels
    cdef list spare, operands, factors

    cdef bint at_label(self) noexcept
    cpdef bint at_id(self) noexcept
    @cython.locals(number=integer)
    cpdef Py_ssize_t id(self) except -1
    @cython.locals(found=integer)
    cdef Py_ssize_t _absolute(self, integer number) except -1
    @cython.locals(small=integer)
    cpdef Constraint constraint(self)
    @cython.locals(guard=int, is_reversed=bint, constraint=Constraint)
    cdef Constraint _reified(self)
    cdef dict witness(self)
    @cython.locals(count=integer)
    cpdef Constraint solution(self)
    cdef Constraint polish(self)
    cdef int _after_number(self) except -1
    cdef int _after_literal(self, int literal) except -1
    cdef int _push(self, Constraint constraint) except -1
    cdef Py_ssize_t _last(self) except -1
    @cython.locals(total=Sum, top=Sum, place=integer)
    cdef Sum _top(self)
    @cython.locals(total=Sum, last=integer)
    cdef int _add(self) except -1
