from isohash._core.runtime.types cimport Indices, Work
from isohash._core.subgraph.packing cimport Packing
from isohash._core.subgraph.query cimport Worker


cdef Work first_turn(Worker* worker) noexcept nogil
cdef int try_cheap_ways(Worker* worker, Indices image, Packing** packing) except -1 nogil
