cimport cython

from optbase.proof.sat.claims cimport Claim, Prover
from optbase.proof.sat.wiring cimport Wiring


@cython.final
cdef class Supports:
    cdef readonly Prover prover
    cdef Wiring _wiring
    cdef dict _weights, _known
    cdef list _inputs

    @cython.locals(bits=str, place=Py_ssize_t)
    cdef dict _terms(self, object mask)
