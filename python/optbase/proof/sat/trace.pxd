cimport cython

from optbase.problem.store cimport Integers, Ints, integer
from optbase.proof.writer cimport Writer

cdef int _ORIGINAL, _DERIVED, _CORE, _DELETED, _WEAKENED, _DELETIONS_AT_ONCE, _SLOTS
cdef integer MOST_CLAUSES_FOR_A_LEMMA, MOST_UNWRITTEN_WORDS


@cython.final
@cython.no_gc
cdef class Clause:
    cdef integer number, index
    cdef int step
    cdef bint is_open, is_dear
    cdef tuple literals, antecedents
    cdef object lease


@cython.final
cdef class Trace:
    cdef readonly Writer proof
    cdef readonly int variables
    cdef readonly Clause refutation
    cdef Ints _words, _names
    cdef Integers _starts
    cdef list _sources, _first_clauses, _first_variables, _run_ids, _run_indices, _unused, _cache
    cdef integer _originals, _next_id, _unwritten
    cdef dict _table, _weakened, _short

    @cython.locals(words=Ints, place=integer)
    cpdef int record(self, bytes clauses) except -1
    @cython.locals(variable=int, name=int)
    cpdef int literal(self, int literal) except 0
    cpdef int name(self, int variable, int literal) except -1
    cpdef int clause(self, object literals, object hints) except -1
    cpdef int original(self, integer index) except -1
    @cython.locals(place=integer)
    cpdef list literals_of(self, integer index)
    @cython.locals(words=Integers, at=integer)
    cpdef int read(self, bytes events) except -1
    cdef int _add_original(self, integer number) except -1
    @cython.locals(clause=Clause, k=integer)
    cdef int _add_derived(self, integer event, integer number, Integers words, integer at) except -1
    @cython.locals(clause=Clause, key=object)
    cdef Clause _find(self, integer number)
    @cython.locals(met=list, seen=set, clause=Clause, antecedent=Clause)
    cdef bint _is_cheap(self, Clause root) except -1
    @cython.locals(stack=list, clause=Clause, antecedent=Clause)
    cpdef int step(self, Clause root) except -1
    @cython.locals(proof=Writer, antecedent=Clause)
    cdef int _write(self, Clause clause) except -1
    cdef int _delete_unused(self) except -1
