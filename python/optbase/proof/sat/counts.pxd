cimport cython

from optbase.proof.sat.claims cimport Prover


@cython.locals(total=dict, terms=dict)
cpdef dict added(object sums, object factor=*)


@cython.final
cdef class Remainder:
    cdef Prover _prover
    cdef dict _terms
    cdef object _constant
    cdef readonly object most
    cdef readonly tuple definitions
    cdef readonly int low, high

    cpdef int digit(self, object weight) except -1
    cdef int _at_most(self, dict terms, object most, int known, int definition) except -1
    cdef int _by_cases(self, dict terms, object degree, int known, int definition) except -1
