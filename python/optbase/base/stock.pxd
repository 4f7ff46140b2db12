from optbase.base.price cimport Price, word

cdef class StockPrice(Price):
    cpdef word step(self, word digits, word nonzero, word carry, word radix, word first, word need) except -1
    cpdef word least(self, word digits, word carry, word need) except -1
    cpdef word rest(self, word live, word carry, word sorters, word need) except -1
