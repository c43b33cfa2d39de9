from isohash._core.runtime.types cimport Hashes, Index, Status
from isohash._core.subgraph.model cimport MOST_SHARING_LAYERS, Model
from isohash._core.subgraph.short_cycles cimport Shared

# The rows of one image, in place of a model's matrices.
cdef struct SingleRows:
    Index image          # or NONE
    Hashes adjacent
    Hashes apart
    Hashes layers[1 + MOST_SHARING_LAYERS]
    Shared shared

cdef SingleRows* new_single_rows(Model* m) except NULL nogil
cdef Status load_rows(Model* m, SingleRows* rows, Index v, bint with_layers) except -1 nogil
