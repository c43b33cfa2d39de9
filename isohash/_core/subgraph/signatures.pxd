from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Status

cdef enum:
    SCREEN_WORDS = 8

# What lies around a vertex. That of a pattern's vertex is contained in that of its image.
cdef struct Signature:
    Hash counts          # generation 1: 16 counters of 3 bits, by the arc's kind and its end's label
    Hash walks           # generation 2: a bit for the kinds and labels along each walk

cdef bint sign(Run* run, Adjacency* graph, object node_keys, object edge_keys, Signature* signatures, Hashes screen) except -1

cdef Status sign_core(Run* run, Links* g, Signature* signatures, Hashes screen) except -1

cdef inline bint contains(Signature* large, Signature* small) noexcept nogil:
    cdef Hash guards = 0x8888888888888888ULL
    return ((large.counts | guards) - small.counts) & guards == guards and not small.walks & ~large.walks
