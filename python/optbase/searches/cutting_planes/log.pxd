cimport cython

from optbase.problem.store cimport Ints, integer
from optbase.proof.derivation cimport Derivation
from optbase.proof.operations cimport PUSH
from optbase.proof.writer cimport Writer


@cython.final
cdef class Log:
    cdef readonly Writer proof
    cdef object problem
    cdef int variables
    cdef Ints helpers, row_steps

    @cython.locals(variable=int)
    cpdef int literal(self, int literal) noexcept
    cpdef int unit(self, int literal) except -1
    @cython.locals(step=int, found=int)
    cdef int step(self, int identity) except -1
    @cython.locals(word=integer)
    cpdef int derive(self, Derivation steps) except -1
    cpdef int copy(self, int identity) except -1
