from optbase.base.price cimport word

cdef extern from "vectors.h":
    word scan(word width, double* quotients, double* counts, word size, word radix, word last, word most, bint count_nonzero, double* out)
