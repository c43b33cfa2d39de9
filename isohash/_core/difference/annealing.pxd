from isohash._core.difference.rounds cimport Repair
from isohash._core.runtime.types cimport Status

cdef Status anneal(Repair* f) except -1 nogil
