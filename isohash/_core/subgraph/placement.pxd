from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Index, Indices, Status
from isohash._core.subgraph.placed cimport Placement
from isohash._core.subgraph.query cimport Constraints
from isohash._core.subgraph.template cimport Template

cdef Status start_placement(Placement* p, Run* run, Template* t, Constraints constraints) except -1 nogil
cdef bint suits(Placement* p, Index u, Index v) except -1 nogil
cdef double link_cost(Placement* p, Index ours, Index theirs) except? -1 nogil
cdef double placing_cost(Placement* p, Index u, Index v) except? -1 nogil
cdef bint holds_as_a_whole(Placement* p) except -1 nogil
cdef double checked_cost(Placement* p, Indices image) except? -1 nogil

cdef inline void place_vertex(Placement* p, Index u, Index v) noexcept nogil:
    p.image[u] = v
    p.depth_of[u] = p.size
    p.beneath[u] = p.owner[v]
    p.owner[v] = u
    p.size += 1

cdef inline void lift_vertex(Placement* p, Index u) noexcept nogil:
    p.owner[p.image[u]] = p.beneath[u]
    p.image[u] = NONE
    p.size -= 1

cdef inline double node_cost(Template* t, Index u, Index v) noexcept nogil:
    if t.costs.of_nodes == NULL or u >= t.our_nodes:
        return 0
    return t.costs.of_nodes[u * t.costs.node_stride + v]
