from isohash._core.runtime.run cimport Run

cdef class Call:
    cdef Run run
