from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.search.stabiliser_chain cimport StabiliserChain
from isohash._core.search.bounded_search cimport Side
from isohash._core.group.factors cimport Blocks
from isohash._core.group.generators cimport Generators
from isohash._core.refinement.partition cimport Partition
from isohash._core.search.first_path cimport FirstPath
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Indices, Status, Work
from isohash._core.search.random_walks cimport RandomWalks

cdef struct AutomorphismSearch:
    Run* run
    Side side
    Generators* group
    FirstPath* first_path
    StabiliserChain* chain
    StabiliserChain* recorder  # made when the stabiliser chain needs help, like `walks`
    RandomWalks* walks
    Work allowance

cdef Status search_automorphisms(Partition* root, Adjacency* graph, Blocks* blocks, bint canonical, Indices order) except -1 nogil
