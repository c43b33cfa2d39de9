from isohash._core.runtime.types cimport Index, Indices, Work
from isohash._core.subgraph.model cimport Model

# Two pattern vertices clash if their images coincide, or are not linked as they should be.
cdef struct LocalSearch:
    Model* m
    Indices image        # NONE for all but the first `placed` vertices of `order`
    Indices order
    Index placed
    Indices weights      # per pair of pattern vertices: what their clash costs beyond 1
    Indices costs        # per pattern vertex and image: the cost of its clashes there, less `base`
    Indices base         # per pattern vertex: that cost if all its links were missing
    Indices clashing
    Index clashing_count
    Indices near         # scratch, for kept vertices
    Work minima          # the local minima met so far

cdef bint suits_local_search(Model* m) noexcept nogil
cdef LocalSearch* new_local_search(Model* m) except NULL nogil
cdef int search_locally(LocalSearch* s, Work until, Indices image) except -1 nogil
