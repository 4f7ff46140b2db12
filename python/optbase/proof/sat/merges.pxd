cimport cython

from optbase.proof.sat.claims cimport Claim, Prover


@cython.final
cdef class Count:
    cdef readonly dict terms, links
    cdef readonly list claims
    cdef readonly Py_ssize_t floor

    cpdef Count window(self, Py_ssize_t skip, Py_ssize_t size)


@cython.locals(claim=Claim)
cpdef list divided(Prover prover, list claims, int step, object divisor)
@cython.locals(low=Py_ssize_t, high=Py_ssize_t, i=Py_ssize_t, repeat=bint, covered=bint, case=list)
cdef list _splits(list a, list b, Py_ssize_t k)
@cython.locals(claim=Claim)
cdef int _wire(list claims, Py_ssize_t index) except -1
