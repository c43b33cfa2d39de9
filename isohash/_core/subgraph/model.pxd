from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hashes, Index, Indices, Work
from isohash._core.subgraph.query cimport Constraints, Query, Worker

cdef enum:
    MOST_IN_MATRICES = 8192  # kept vertices
    MOST_SHARING_LAYERS = 8
    MOST_NEARBY_LAYERS = 16
    # The bits of `Relation.flags`.
    LINKED = 1
    HIGHER = 2           # the second vertex's image must be the higher
    LOWER = 4

# What the image of one pattern vertex implies for that of another.
cdef struct Relation:
    unsigned char flags
    unsigned char layer  # the one of `Model.layers` that the images are in, or 0

# The query over only the host vertices that are candidates, numbered by colour and then in order.
cdef struct Model:
    Worker* worker
    Run* run             # these two are the worker's
    Query* q
    Index n              # pattern vertices
    Index size           # kept host vertices
    Index words
    Indices host_of
    Links kept           # only `n`, `first` and `head`; the rows are not sorted
    Indices host_arc     # per arc of `kept`
    bint has_matrices    # if not, they are NULL, and each search makes the rows of one image at a time
    Hashes adjacent
    Hashes apart         # pairs that may be the images of two vertices without a link
    # From 1 on: pairs with at least so many neighbours in common, then those within some distance.
    Hashes layers[1 + MOST_SHARING_LAYERS + MOST_NEARBY_LAYERS]
    Index layer_count
    Indices reach        # per count of common neighbours: the last layer that has such pairs
    Relation* relations
    Hashes domains       # per pattern vertex

cdef Index count_kept(Worker* worker) except -1 nogil
cdef Model* new_model(Worker* worker, Constraints constraints) except NULL nogil

cdef inline Hashes row_of(Model* m, Hashes matrix, Index v) noexcept nogil:
    return matrix + <Work>v * m.words

cdef inline Relation* relations_of(Model* m, Index u) noexcept nogil:
    return m.relations + <Work>u * m.n
