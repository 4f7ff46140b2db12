cimport cython

from optbase.encoding.gates cimport Gates
from optbase.proof.derivation cimport Derivation
from optbase.proof.sat.wiring cimport Wiring
from optbase.proof.writer cimport Writer


@cython.final
cdef class Claim:
    cdef readonly int wire, step
    cdef readonly object factor


@cython.final
cdef class Prover:
    cdef readonly Wiring wiring
    cdef readonly Writer proof
    cdef readonly Gates gates
    cdef readonly list scratch, trail
    cdef object _large
    cdef Derivation _derivation

    cpdef int keep(self, int step) except -1
    @cython.locals(wire=int)
    cpdef int any_of(self, list cases) except -1
    @cython.locals(row=dict, steps=list)
    cpdef Claim prove(self, int wire, list cases, dict terms, object degree, object facts=*, object given=*)
    @cython.locals(claim=Claim, wire=int)
    cdef int _all_of(self, list case) except -1
    @cython.locals(case=list, wire=int, wires=list, reasons=list)
    cpdef tuple prepare(self, int root, list cases)
    cdef object _plain_and(self, int wire, list case)
    @cython.locals(claim=Claim, index=Py_ssize_t, derivation=Derivation)
    cdef int _exclude(self, int base, list cases, list reasons, list steps) except -1
