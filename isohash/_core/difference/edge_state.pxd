from isohash._core.difference.common cimport Common
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work
from isohash._core.graph.links cimport Links

cdef enum:
    FOR_GOOD = -1        # see `barred`
    TYPES = 64           # of edge, by label and ends. Several may share one, which loosens the bound.

# A node of the search, and the pair that leads to its child in hand.
cdef struct EdgeFrame:
    Work trail_length    # on arrival
    Index edges
    bint has_new_edges
    Index seed           # the vertex of ours whose partners are tried as first pairs, or NONE
    Index pair[2]
    bint is_for_good     # how its pair is barred afterwards
    bint is_last         # no other child follows: its pair is forced, or the rest is given away

cdef struct EdgeSearch:
    Common* c
    Links* g
    Index split
    Index edges          # that the mapping in hand keeps
    EdgeFrame* frames    # by the size of the mapping
    Indices type         # per arc
    Indices weight       # per arc: the edges in its link
    # Per pair: FOR_GOOD if no better mapping has it, or 1 + the start of the piece that it may not
    # join. A later piece may have it then, since the link of a ring between two pieces is not kept.
    short* barred
    Indices options      # per vertex: its pairs that are not barred for good
    Vector* trail        # barred pairs, each with its former and its new state
    # Worked out for each bound.
    Hashes counted       # per vertex: the last round that counted its edge to a paired one
    Hash round
    Indices part         # per vertex: the first vertex of its part of the undecided, or NONE
    Indices parent       # parts that may be mapped onto each other are joined
    Indices reached
    Index reached_count
    Indices starts       # where each part begins in `reached`
    Index part_count
    Index counts[2][TYPES]
    Index choice[2]
    double score         # of the choice
    bint forced          # some largest mapping has the chosen pair
    bint is_for_good
    bint is_seed         # it starts a piece
    Index open_end       # see `open_ring_end`
    bint takes_leaves
    bint is_leader

cdef bint is_barred(EdgeSearch* s, Index v, Index w) noexcept nogil
cdef Status bar_pair(EdgeSearch* s, Index x, Index y, Index state) except -1 nogil
cdef Status bar_orbits(EdgeSearch* s, Index v, Index w, bint is_for_good) except -1 nogil
cdef void unbar(EdgeSearch* s, Work trail_length) noexcept nogil
cdef Index cheapest_partner(EdgeSearch* s, Index v) noexcept nogil
cdef EdgeSearch* new_edge_search(Common* c) except NULL nogil
