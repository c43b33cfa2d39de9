from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.prices cimport Prices

cdef double counting_bound(Alignment* a) except -1 nogil
cdef double star_bound(Alignment* a) except -1 nogil
cdef double rounded_up(Prices* p, double bound) noexcept nogil
