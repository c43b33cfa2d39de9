from isohash._core.runtime.types cimport NONE, Index, Indices, Work
from isohash._core.subgraph.placement cimport Placement
from isohash._core.subgraph.template cimport SHARED_ROLE

# The two cheapest ways to lay a vertex's subtree, with its link to the parent, once that is placed.
cdef struct Ways:
    double cheapest
    double second        # on another image
    Index image          # of the cheapest

# A spanning forest of the pattern, and what its subtrees cost at least.
cdef struct Forest:
    Placement* p
    Indices order        # parents come before their children
    Indices parent       # or NONE
    Indices first_child  # or NONE
    Indices next_sibling
    Ways* ways           # per vertex and image of its parent
    double* outside      # per vertex: the least for its links to earlier vertices but its parent
    double* of_root      # per root: the least for its tree

cdef Forest* new_forest(Placement* p) except NULL nogil
cdef double subtree_cost(Forest* f, Index u, Index v, Index above) noexcept nogil

cdef inline double branch_cost(Forest* f, Index child, Index v, Index above) noexcept nogil:
    """With its parent on `v`, and its grandparent on `above`, which may be NONE."""
    cdef Ways* ways = f.ways + <Work>child * f.p.t.q.host.n + v
    if ways.image != above:
        return ways.cheapest
    cdef Indices role = f.p.t.role
    cdef bint may_share = above != NONE and role[child] & role[f.parent[f.parent[child]]] & SHARED_ROLE
    return ways.cheapest if may_share else ways.second
