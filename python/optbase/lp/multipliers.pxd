cimport cython

from optbase.problem.store cimport Store, integer

cdef object _side(Store store, integer row, object multiplier)
@cython.locals(amount=object, constant=object, literal=int, term=integer)
cdef object _subtract(Store store, integer row, object multiplier, list reduced)
