cimport cython

from optbase.encoding.gates cimport Ints

@cython.locals(size=int, held=list, other=int, partner=int, most=int)
cdef tuple _closest(int index, set members, list holders, list sizes, Ints common, Ints met)
