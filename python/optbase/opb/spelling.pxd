cimport cython

cdef list _PLACES

@cython.locals(is_plain=bint, byte=cython.uchar)
cpdef bytes spelled(bytes name)
@cython.locals(place=Py_ssize_t)
cpdef list digit_names(bytes name, object span)
@cython.locals(byte=cython.uchar)
cdef bytes _quoted(bytes name)
