from optbase.base.price cimport word

cdef extern from "vectors.h":
    word divide(word width, word* values, double* real_values, double* counts, word size, word divisor, word* quotients, double* real_quotients)
    word scan(word width, double* quotients, double* counts, word size, word radix, word last, word most, word reach, bint count_nonzero, double* out)
