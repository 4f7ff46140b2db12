cimport cython

from optbase.problem.store cimport Store, integer


cdef class Underestimate:
    cdef readonly list multipliers
    cdef readonly dict weights
    cdef readonly object scale, constant
    cdef readonly integer work

    @cython.locals(amount=object, constant=object, literal=int)
    cdef int _subtract(self, Store store, integer row, object multiplier, list reduced) except -1
