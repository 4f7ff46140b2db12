cimport cython
from optbase.base.column cimport Column, word_array
from optbase.base.lanes cimport words
from optbase.base.price cimport COMPARATORS, INPUTS, Price, comparators_of, word

cdef word _MAX_WORD, _MAX_DIGITS

@cython.final
cdef class WholeBound:
    cdef bytearray _memory, _rest_memory
    cdef word_array rests
    cdef bint known

    @cython.locals(distinct=word, below=word, length=word, previous=word, head=word, i=word, last=word)
    @cython.locals(divisor=word, others=word, rest=word, count=word, shift=word, inputs=word, sorter=word)
    cdef int compute(self, Column column, Price price) except -1
