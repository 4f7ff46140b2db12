cimport cython

from optbase.encoding.gates cimport Gates, Ints
from optbase.proof.sat.trace cimport Trace
from optbase.proof.writer cimport Writer

cdef int _FEW_OPERANDS


@cython.final
cdef class Wiring:
    cdef readonly Trace trace
    cdef readonly Writer proof
    cdef readonly Gates gates
    cdef Ints _literals, _forward
    cdef dict _named, _readers

    @cython.locals(wire=int)
    cdef _read_names(self)
    cpdef int named(self, object literal) except -1
    cpdef int input_of(self, int wire) noexcept
    cpdef bint is_or(self, int wire) noexcept
    cpdef bint is_and_of(self, int wire, int a, int b) noexcept
    @cython.locals(stack=list, found=list, seen=set)
    cpdef list operands(self, int wire)
    @cython.locals(stack=list, operands=list, wire=int)
    cpdef int literal(self, int root) except 0
    cpdef int forward(self, int wire) except -1
    cpdef int backward(self, int wire) except -1
    cdef inline int _known(self, int wire) noexcept
    @cython.locals(a=int, b=int, literal=int, step=int, degree=int)
    cdef int _define(self, int wire, list operands) except -1
    cdef int _reify(self, int witness, int a, int b, int degree) except -1
    @cython.locals(wire=int)
    cpdef int falsify(self, int root, list wires, list hints) except -1
    @cython.locals(wire=int, stack=list)
    cpdef int descend(self, int root, set ends, list hints) except -1
    cpdef list reach(self, int head, set body, int last)
    @cython.locals(wire=int, readers=dict)
    cdef list _candidates(self, int head, set body, int last)
    cdef inline bint _is_leaf(self, int wire, int last) noexcept
    @cython.locals(wire=int, stack=list, seen=set, operand=object)
    cdef list _cone(self, int root, int head, int last)
    @cython.locals(wire=int, true=set)
    cdef bint _holds(self, int root, int head, set body, int last, list hints) except -1
