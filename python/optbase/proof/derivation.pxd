cimport cython

from optbase.problem.store cimport Integers, integer
from optbase.proof.operations cimport *

cdef integer WIDE


@cython.final
cdef class Derivation:
    cdef Integers words

    cpdef int restart(self, integer step) except -1
    cpdef int push(self, integer step) except -1
    cpdef int add(self) except -1
    @cython.locals(is_first=bint)
    cpdef int add_step(self, integer step, object factor) except -1
    cpdef int multiply(self, object factor) except -1
    cpdef int divide(self, object divisor) except -1
    cpdef int saturate(self) except -1
    cpdef int axiom(self, int literal, object factor) except -1
    cpdef int unit(self, int literal, object factor) except -1
    cpdef int weaken(self, int variable) except -1
    @cython.locals(words=Integers, word=integer)
    cpdef int extend(self, Derivation other) except -1
    @cython.locals(words=Integers)
    cdef int put(self, int kind, integer subject, integer number) except -1
    cdef int _put_any(self, int kind, integer subject, object number) except -1
