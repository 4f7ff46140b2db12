cimport cython

from optbase.opb.program cimport Program
from optbase.problem.statements cimport Statements
from optbase.problem.store cimport Ints, Store, Text, integer

cdef integer MAX_VARIABLES, NARROW, WIDE
cdef int ABOVE, BELOW, EQUAL


@cython.final
cdef class _Expansion:
    cdef Program program
    cdef Statements statements
    cdef dict units, spans
    cdef Ints firsts
    cdef Text is_shifted
    cdef integer work

    cdef int _pace(self, integer work) except -1
    @cython.locals(count=integer, span=object, column=int)
    cdef int _name_digits(self) except -1
    @cython.locals(unit=object, term=integer)
    cdef object _unit(self, integer row)
    @cython.locals(constant=object, value=object, is_plain=bint, term=integer, entry=integer, place=int)
    cdef object _push(self, integer row, object factor, Store store)
    @cython.locals(place=int)
    cdef int _push_narrow(self, int first, int width, integer entry, Store store) except -1
    cdef int _add_row(self, integer row) except -1
    @cython.locals(lack=object)
    cdef int _add_side(self, integer row, object unit, int side, object bound) except -1
    @cython.locals(column=int)
    cdef object _excuse(self, integer row, object lack)
    @cython.locals(line=integer, counted=integer, weight=object, column=int, literal=int)
    cdef int _limit_digits(self) except -1
    cdef list _levels(self)
    @cython.locals(scale=object, constant=object, first=object)
    cdef tuple _add_objectives(self)
