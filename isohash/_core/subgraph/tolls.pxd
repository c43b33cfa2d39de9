from isohash._core.subgraph.forest cimport Forest
from isohash._core.runtime.types cimport Index, Status

cdef Status raise_tolls(Forest* f, double target, Index passes) except -1 nogil
cdef double sum_of_tolls(Forest* f) noexcept nogil
