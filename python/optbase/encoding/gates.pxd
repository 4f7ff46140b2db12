cimport cython

from optbase.encoding.signals cimport check_signals

cdef int FALSE, TRUE

cdef int* _view(bytearray buffer)

@cython.final
cdef class Ints:
    cdef bytearray _buffer
    cdef int* at
    cdef Py_ssize_t size, room

    cdef int reserve(self, Py_ssize_t room) except -1
    cdef int push(self, int value) except -1
    cdef int pop(self) noexcept
    cdef bytes take(self)

@cython.final
cdef class Gates:
    cdef Ints left, right, name, _table
    cdef dict _inputs

    cpdef int input(self, int literal) except -1
    cpdef int both(self, int a, int b) except -1
    cpdef int either(self, int a, int b) except -1
    cdef int _gate(self, int left, int right) except -1
    cdef int _append(self, int left, int right, int name) except -1
    @cython.locals(mixed=cython.ulonglong, slot=Py_ssize_t, step=Py_ssize_t, mask=Py_ssize_t)
    cdef Py_ssize_t _slot(self, int left, int right) noexcept
    @cython.locals(wire=int)
    cdef int _rehash(self) except -1
