from isohash._core.difference.alignment cimport Alignment
from isohash._core.runtime.types cimport Index, Work

cdef Index pair_by_refinement(Alignment* a, Work allowance) except -1 nogil
