cimport cython

from optbase.problem.codes cimport code
from optbase.problem.store cimport Integers, Ints, Text, integer, merged
from optbase.proof.derivation cimport Derivation
from optbase.proof.operations cimport *

cdef integer NARROW, WIDE, _CHUNK
cdef int _LAST_STEP, _MARK


@cython.final
cdef class Renumbering:
    cdef int first
    cdef Ints steps

    cpdef int step(self, int step) except -1


cdef class Writer:
    cdef Text text, names
    cdef Integers name_ends
    cdef Ints units
    cdef integer whole
    cdef int named, last_whole, first_own, first_own_variable
    cdef readonly int variables, last, depth
    cdef readonly bint is_old
    cdef bytes prefix, suffix

    cpdef bytes take(self)
    cpdef int recover(self) except -1
    cpdef int fresh(self, int count=*) except -1
    cpdef int rup(self, object row, object hints=*) except -1
    cpdef int clause(self, object literals, object hints=*) except -1
    cpdef int unit(self, int literal) except -1
    @cython.final
    @cython.locals(step=int)
    cdef int known_unit(self, int literal) noexcept
    cpdef int know_unit(self, int literal, int step) except -1
    cpdef int implied(self, object row, int step) except -1
    @cython.locals(literals=list, weights=list)
    cpdef tuple define(self, object row, int variable=*)
    cpdef int redundant(self, object row, int witness) except -1
    @cython.locals(derivation=Derivation)
    cpdef int combine(self, object terms, object axioms=*, object divisor=*, bint saturate=*) except -1
    @cython.locals(words=Integers, word=integer)
    cpdef int derive(self, Derivation derivation) except -1
    cpdef int delete(self, object steps) except -1
    cpdef int retire(self, object steps) except -1
    @cython.locals(variable=int)
    cpdef int assignment(self, bytes keyword, bytes model, int steps) except -1
    @cython.locals(text=Text, size=integer, place=integer, end=integer, step=int, source=cython.p_uchar)
    cpdef int merge(self, bytes data, int steps, Renumbering own, int solution) except -1

    @cython.final
    cdef int pause(self) except -1
    @cython.final
    cdef int begin(self, bytes keyword) except -1
    @cython.final
    cdef int begin_rup(self) except -1
    @cython.final
    cdef int begin_hints(self) except -1
    @cython.final
    cdef int finish(self, bytes ending, int steps) except -1
    @cython.final
    cdef int finish_list(self, int steps) except -1
    @cython.final
    cdef int finish_redundant(self, int witness) except -1
    @cython.final
    @cython.locals(text=Text, size=integer, place=integer)
    cdef int write(self, bytes word) except -1
    @cython.final
    cdef int write_row(self, object literals, object coefficients, object degree) except -1
    @cython.final
    cdef int write_term(self, integer coefficient, int literal) except -1
    @cython.final
    cdef int write_integer(self, object number) except -1
    @cython.final
    @cython.locals(end=integer, power=integer, rest=integer)
    cdef int write_number(self, integer number) except -1
    @cython.final
    cdef int write_step(self, int step) except -1
    @cython.final
    @cython.locals(text=Text, variable=int, size=integer, place=integer)
    cdef int write_literal(self, int literal) except -1
    @cython.final
    cdef int _write_fresh(self, int literal) except -1
    @cython.final
    cdef inline int _make_room(self, integer size) except -1
    @cython.final
    @cython.locals(text=Text)
    cdef inline int _write_sign(self, unsigned char sign) except -1
    @cython.final
    cdef int _write_operand(self, Integers words, integer word, unsigned char sign) except -1
    @cython.final
    cdef int _finish_rup(self, object hints) except -1


@cython.locals(literals=list, weights=list, degree=object)
cpdef tuple positive(object row)
