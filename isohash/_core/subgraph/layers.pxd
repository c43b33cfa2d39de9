from isohash._core.runtime.types cimport Hashes, Index, Status
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.short_cycles cimport Shared

cdef enum:
    MOST_SHARED = 255

cdef void flip_shared(Model* m, Shared* s, Hashes* layers, Index row) noexcept nogil
cdef Status add_sharing_layers(Model* m) except -1 nogil
cdef Status add_nearby_layers(Model* m) except -1 nogil
