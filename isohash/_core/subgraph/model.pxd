from isohash._core.runtime.types cimport Hashes, Index, Indices, Work
from isohash._core.subgraph.links cimport Links
from isohash._core.subgraph.query cimport Constraints, Query

cdef enum:
    MOST_LAYERS = 16
    # The bits of `Relation.flags`.
    LINKED = 1
    HIGHER = 2           # the second vertex's image must be the higher
    LOWER = 4

# What the image of one pattern vertex implies for that of another.
cdef struct Relation:
    unsigned char flags
    unsigned char sharing    # 1 + the layer of `Model.sharing` that the images are in, or 0
    unsigned char nearby

# Graphs on the kept vertices as bit matrices, each implied by a property that mappings keep.
cdef struct Layers:
    Index count
    Hashes rows[MOST_LAYERS]

# The query over only the host vertices that are candidates, numbered by colour and then in order.
cdef struct Model:
    Query* q
    Index n              # pattern vertices
    Index size           # kept host vertices
    Index words
    Indices host_of
    Links kept           # only `n`, `first` and `head`; the rows are not sorted
    Indices host_arc     # per arc of `kept`
    Hashes adjacent
    Layers sharing       # pairs with at least so many neighbours in common
    Layers nearby        # pairs within some distance
    Relation* relations
    Hashes domains       # per pattern vertex

cdef Index count_kept(Query* q) except -1 nogil
cdef Model* new_model(Query* q, Constraints constraints) except NULL nogil

cdef inline Hashes row_of(Model* m, Hashes matrix, Index v) noexcept nogil:
    return matrix + <Work>v * m.words

cdef inline Relation* relations_of(Model* m, Index u) noexcept nogil:
    return m.relations + <Work>u * m.n
