from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.refinement.partition cimport Partition
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Indices, Status, Work

cdef enum:
    LEAST_DEGREE = 5     # below this, the coder's deeper generations see as much
    MOST_DEGREE = 128    # the bits of a Subset

# Some of the root's neighbours, by their places in its row.
cdef struct Subset:
    Hash low
    Hash high

cdef struct Triples:
    Run* run
    Adjacency* graph
    Subset* shared       # per vertex: its neighbours in common with the root; empty between roots
    Hashes total         # per vertex: a sum over those; 0 between roots

cdef Status split_by_triples(Partition* p, Adjacency* graph, Indices leader) except -1 nogil
cdef Work triples_delay(Partition* p, Adjacency* graph) except -1 nogil
