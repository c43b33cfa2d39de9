from isohash._core.difference.rounds cimport Pairing, Repair
from isohash._core.runtime.types cimport Index, Status, Work

cdef Status align(Repair* f) except -1 nogil
cdef Status complete(Repair* f) except -1 nogil
cdef Status repair(Repair* f) except -1 nogil
cdef Status search_neighbourhoods(Repair* f, Index patience, Index size) except -1 nogil
cdef Status grow_the_rest(Repair* f, Work credit) except -1 nogil
cdef bint challenge(Repair* f, Pairing pairing, Work allowance) except -1 nogil
