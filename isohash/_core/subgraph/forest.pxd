from isohash._core.runtime.types cimport Index, Indices, Work
from isohash._core.subgraph.placed cimport Placement
from isohash._core.subgraph.template cimport SHARED_ROLE

# The two cheapest ways to lay a vertex's subtree, with its link to the parent, once that is placed.
cdef struct Ways:
    double cheapest
    double second        # on another image
    Index image          # of the cheapest
    Index second_image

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
    Indices root_image   # and where that starts
    double* tolls        # NULL, or per host vertex: what a vertex that is not shared pays beside its cost
    double* own          # per host vertex; for one pass

cdef Forest* new_forest(Placement* p) except NULL nogil
cdef Forest* forest_with_tolls(Forest* plain) except NULL nogil
cdef double lay_forest(Forest* f) except? -1 nogil
cdef double subtree_cost(Forest* f, Index u, Index v, Index above) noexcept nogil

cdef inline bint takes_second_way(Forest* f, Index child, Index v, Index above) noexcept nogil:
    """With its parent on `v`, and its grandparent on `above`, which may be NONE."""
    if f.ways[<Work>child * f.p.t.q.host.n + v].image != above:
        return False
    return not f.p.t.role[child] & f.p.t.role[f.parent[f.parent[child]]] & SHARED_ROLE

cdef inline double branch_cost(Forest* f, Index child, Index v, Index above) noexcept nogil:
    cdef Ways* ways = f.ways + <Work>child * f.p.t.q.host.n + v
    return ways.second if takes_second_way(f, child, v, above) else ways.cheapest

cdef inline double toll(Forest* f, Index u, Index v) noexcept nogil:
    return 0 if f.tolls == NULL or f.p.t.role[u] & SHARED_ROLE else f.tolls[v]
