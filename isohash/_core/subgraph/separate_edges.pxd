from isohash._core.runtime.types cimport Indices
from isohash._core.subgraph.query cimport Query

cdef int settle_by_matching(Query* q, Indices image) except -1 nogil
