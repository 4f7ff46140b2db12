cimport cython
from optbase.base.lanes cimport forced_vectors, widest_vectors
from optbase.base.price cimport word

cpdef word current_width() except -1
@cython.locals(width=word)
cpdef word width_named(str name, word widest) except -1
