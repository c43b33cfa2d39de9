from isohash._core.difference.prices cimport Prices, Quotes, node_price
from isohash._core.difference.relations cimport Relations
from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.graph.links cimport Links, link_count
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# Two graphs that are numbered as one, and the terms on which they are compared. Once it is set up,
# no search writes to it.
cdef struct EditQuery:
    Links* g             # equal bundles have one kind
    Index split          # the vertices below it are the first graph's
    Index hub_degree     # a vertex with more links is a hub
    Index costly_degree  # and with more than these, too long to read for each of its neighbours
    Prices prices
    Relations relations
    Indices pinned       # these keep their mates

# One worker's partial mapping. Between stages it is settled: no vertex is FREE, and `conflicts` and
# `cost` are those of `mate`. After an error, only `mate` and `cost` may be read.
cdef struct Alignment:
    Run* run
    EditQuery* q
    Quotes* quotes
    Indices mate         # a vertex of the other graph whose mate this one is, DELETED or FREE
    Vector* conflicts    # the vertices that some edit touches
    double cost          # as of the last `settle`
    bint wants_connected # the exact search then charges 1 for each common edge that is cut off
    Indices seen         # all False between uses

cdef Adjacency* side_by_side(Run* run, Adjacency* a, Adjacency* b) except NULL nogil
cdef EditQuery* new_edit_query(Run* run, Links* g, Index split) except NULL nogil
cdef Status start_alignment(Alignment* a, Run* run, EditQuery* q) except -1 nogil
cdef Alignment* clone_alignment(Alignment* a, Run* run) except NULL nogil
cdef Index counterpart(Alignment* a, Index v, Index far) noexcept nogil
cdef double pair_price(Alignment* a, Index ours, Index theirs) except -1 nogil
cdef double vertex_share(Alignment* a, Index v, Indices changed) except -1 nogil
cdef Status settle(Alignment* a, Vector* changed) except -1 nogil
cdef Status settle_all(Alignment* a) except -1 nogil
cdef Status check_alignment(Alignment* a) except -1 nogil

cdef inline bint may_pair(Alignment* a, Index ours, Index theirs) except -1 nogil:
    """Only pins are ever paired where the relabelling is forbidden."""
    cdef Indices colour = a.q.g.colour
    return node_price(a.quotes, colour[ours], colour[theirs]) < a.q.prices.forbidden

cdef inline bint is_hub(Alignment* a, Index v) noexcept nogil:
    return link_count(a.q.g, v) > a.q.hub_degree

cdef inline bint is_costly(Alignment* a, Index v) noexcept nogil:
    return link_count(a.q.g, v) > a.q.costly_degree

cdef inline Work alignment_size(Alignment* a) noexcept nogil:
    return <Work>a.q.g.n + a.q.g.first[a.q.g.n]
