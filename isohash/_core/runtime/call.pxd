from isohash._core.runtime.options cimport Options
from isohash._core.runtime.run cimport Run

cdef class Call:
    cdef Run run
    cdef readonly Options options
    cdef object watcher
