from isohash._core.group.generators cimport Generators
from isohash._core.runtime.memory cimport Vector
from isohash._core.group.schreier_sims cimport SchreierSims
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Work

# The vertices to fix, in arrays that a search changes as it moves.
cdef struct Base:
    Index n
    Indices points
    Indices position     # per vertex: its place in an order
    Indices cell_start   # the orbit of points[i] lies between cell_start[i] and its own place

# Level i lists generators that fix the first `floor` + i points of the base.
cdef struct Stabilisers:
    Run* run
    Base base
    Generators* group    # all known automorphisms; others may add to it
    Index floor          # they all fix this much of the base
    Index version        # the size of `group` when level 0 was made, or NONE
    Generators* pool     # copies of those, then the products
    SchreierSims* schreier   # made on first use
    Vector* lists        # numbers in `pool`, level after level
    Vector* levels       # per level: where its list ends, and where `pool` ends
    Work born
    Work spent

cdef struct Listing:
    Indices generators
    Index count

cdef Stabilisers* new_stabilisers(Base base, Generators* group) except NULL nogil
cdef void set_floor(Stabilisers* s, Index floor) noexcept nogil
cdef void forget_below(Stabilisers* s, Index depth) noexcept nogil
cdef bint stabiliser_at(Stabilisers* s, Index depth, Listing* listing) except -1 nogil
