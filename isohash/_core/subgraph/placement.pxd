from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Index, Indices, Status
from isohash._core.subgraph.conflicts cimport Conflicts
from isohash._core.subgraph.query cimport Constraints, Worker
from isohash._core.subgraph.template cimport Template

# A partial mapping of a template. Vertices are taken off in the opposite order.
cdef struct Placement:
    Run* run
    Template* t
    Worker worker        # for the predicates
    Constraints constraints
    Indices first_above  # per pattern vertex: one whose floor it is, or NONE
    Indices next_above   # and another with the same floor
    Indices image        # per pattern vertex, or NONE
    Indices depth_of     # per placed vertex: how many were placed before it
    Index size
    Indices owner        # per host vertex: the latest vertex on it, or NONE
    Indices beneath      # per placed vertex: the one before it on its image, or NONE
    Vector* edges        # kinds and slots of the pattern's edges that one host link must hold
    Conflicts* conflicts # it gets the depths that ruled a candidate out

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
