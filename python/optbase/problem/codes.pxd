cdef int code(int literal) noexcept
cdef int dimacs(int coded) noexcept
