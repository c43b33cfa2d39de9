from isohash._core.adjacency cimport Adjacency
from isohash._core.ascent cimport Ascent
from isohash._core.dive cimport Side
from isohash._core.factors cimport Blocks
from isohash._core.generators cimport Generators
from isohash._core.partition cimport Partition
from isohash._core.route cimport Route
from isohash._core.run cimport Run
from isohash._core.types cimport Indices, Status, Work
from isohash._core.walks cimport Walks

cdef struct SelfSearch:
    Run* run
    Side side
    Generators* group
    Route* route
    Ascent* ascent
    Ascent* census       # made when the ascent needs help, like `walks`
    Walks* walks
    Work allowance

cdef Status search_self(Partition* root, Adjacency* graph, Blocks* blocks, bint canonical, Indices order) except -1 nogil
