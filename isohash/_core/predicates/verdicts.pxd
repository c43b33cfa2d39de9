cimport cython

from isohash._core.runtime.call cimport Call
from isohash._core.runtime.types cimport Work

@cython.final
cdef class Verdicts:
    cdef Call call
    cdef object predicate
    cdef list ours       # a sample for each value number
    cdef list theirs
    cdef dict answers
    cdef readonly object failure   # the first exception from the predicate
    cdef public bint accepts_on_error       # the verdict on a pair for which it raised

    cdef object ask(self, Work a, Work b)
    cpdef bint allow(self, Work a, Work b) except -1
