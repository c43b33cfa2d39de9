from isohash._core.difference.rounds cimport Repair
from isohash._core.runtime.types cimport Status, Work

cdef Status start_from_core(Repair* f, Work allowance) except -1 nogil
