from isohash._core.runtime.types cimport Index, Indices, Status
from isohash._core.subgraph.model cimport Model

cdef enum:
    MOST_SHARED = 255

# The number of neighbours that one vertex shares with each other.
cdef struct Shared:
    Indices count
    Indices met          # the vertices whose count is not 0
    Index met_count

cdef Status add_sharing_layers(Model* m) except -1 nogil
cdef Status add_nearby_layers(Model* m) except -1 nogil
