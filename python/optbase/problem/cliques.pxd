cimport cython

from optbase.problem.codes cimport code, dimacs
from optbase.problem.sorting cimport sort
from optbase.problem.store cimport Integers, Ints, Store, Text, integer

cdef integer _LOW


@cython.final
cdef class Cliques:
    cdef Integers starts, order, candidates, sizes
    cdef Ints others, edge_rows, near, marks, clique, found
    cdef Text is_covered
    cdef integer visits, allowance, rank
    cdef int stamp

    @cython.locals(pairs=Ints, node=integer, row=integer)
    cdef int _build(self, Store store, integer nodes) except -1
    @cython.locals(is_first_pass=bint)
    cpdef Py_ssize_t search(self, integer work) except -1
    @cython.locals(source=Store, store=Store, sources=Ints, rank=integer, row=integer)
    cpdef object merged(self, object problem)
    @cython.locals(is_due=bint)
    cdef int _search_from(self, int node, bint nearest_only) except -1
    @cython.locals(count=integer, each=integer, index=integer)
    cdef int _grow(self, int node, int other) except -1
    @cython.locals(fresh=integer, covers=int)
    cdef int _keep(self) except -1
