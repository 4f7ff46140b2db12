cimport cython

from optbase.problem.store cimport Ints, Store, Text, integer

cdef integer NARROW, NONE, WIDE
cdef int FREE


@cython.final
cdef class Restriction:
    cdef Text values
    cdef Ints numbers, variables
    cdef readonly object problem

    @cython.locals(variable=integer)
    cdef int _number(self) except -1
    @cython.locals(literal=int, number=int, offset=object)
    cdef tuple _objective(self, list literals, list costs)
    @cython.locals(rows=Store, row=integer, total=integer, free=int, number=int, true=object)
    @cython.locals(is_narrow=bint, amount=integer)
    cdef Store _rows(self, Store source)
    @cython.locals(each=int)
    cpdef list numbered(self, list literals)
    @cython.locals(values=Text)
    cpdef bytes whole(self, bytes model)
    @cython.locals(values=Text)
    cpdef bytes part(self, bytes model)
