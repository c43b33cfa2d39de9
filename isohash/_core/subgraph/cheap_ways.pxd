from isohash._core.runtime.types cimport Indices
from isohash._core.subgraph.packing cimport Packing
from isohash._core.subgraph.query cimport Query

cdef int try_cheap_ways(Query* q, Indices image, Packing** packing) except -1 nogil
