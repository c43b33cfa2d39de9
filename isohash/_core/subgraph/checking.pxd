from isohash._core.runtime.types cimport Indices
from isohash._core.subgraph.query cimport Query

cdef bint embeds(Query* q, Indices image, Indices preimage) except -1 nogil
