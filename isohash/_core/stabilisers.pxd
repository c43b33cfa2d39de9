from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.memory cimport Vector
from isohash._core.schreier cimport Schreier
from isohash._core.types cimport Index, Indices, Work

# Level i lists generators that fix the first `floor` + i vertices of the cursor's path.
cdef struct Stabilisers:
    Cursor* cursor
    Generators* group    # all known automorphisms; others may add to it
    Index floor          # they all fix this much of the path
    Index version        # the size of `group` when level 0 was made, or NONE
    Generators* pool     # copies of those, then the products
    Schreier* schreier   # made on first use
    Vector* lists        # numbers in `pool`, level after level
    Vector* levels       # per level: where its list ends, and where `pool` ends
    Work born
    Work spent

cdef struct Listing:
    Indices generators
    Index count

cdef Stabilisers* new_stabilisers(Cursor* cursor, Generators* group) except NULL nogil
cdef void set_floor(Stabilisers* s, Index floor) noexcept nogil
cdef void forget_below(Stabilisers* s, Index depth) noexcept nogil
cdef bint stabiliser_at(Stabilisers* s, Index depth, Listing* listing) except -1 nogil
