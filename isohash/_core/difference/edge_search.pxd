from isohash._core.difference.common cimport Common
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work
from isohash._core.graph.links cimport Links

cdef enum:
    TYPES = 64           # of edge, by label and ends. Several may share one, which loosens the bound.

# A node of the search, and the pair that leads to its child in hand.
cdef struct EdgeFrame:
    Work trail_length    # on arrival
    Index edges
    Index pair[2]
    bint is_last         # no other child follows: its pair is forced, or the rest is given away

cdef struct EdgeSearch:
    Common* c
    Links* g
    Index split
    Index edges          # that the mapping in hand keeps
    EdgeFrame* frames    # by the size of the mapping
    Indices type         # per arc
    Indices weight       # per arc: the edges in its link
    char* barred         # per pair: no better mapping has it
    Indices options      # per vertex: its pairs that are not barred
    Vector* trail        # barred pairs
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
    bint forced          # some largest mapping has the chosen pair
    bint takes_leaves
    bint is_leader
    Index seed           # the vertex of ours that the first pairs have, or NONE

cdef Status search_edges(Common* c) except -1 nogil
