from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index

cdef enum:
    MOST_OVERLAPPING = 8

cdef Hash count_injections(Run* run, Hashes shared, Index count) except? 0xFFFFFFFFFFFFFFFFULL nogil
