from optbase.base.price cimport word

cdef extern from "lanes.h":
    word* words(bytearray buffer)
    double* reals(bytearray buffer)
    word* words_after "after" (word* array, word start)
    double* reals_after "after" (double* array, word start)
    word bit_length(word number)
    word truncate "truncate_real" (double number)
    word small_magnitude(object number)
    word quotient_residue(bytes packed, word index, word limbs, bytes reciprocal, word modulus, bint coarse)
    word widest_vectors()
    str forced_vectors()
    int check_signals "PyErr_CheckSignals" () except -1
