from isohash._core.runtime.bits cimport has_bit
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hashes, Index, Indices, NONE, Work
from isohash._core.subgraph.links cimport Links, link_count, link_kind, loop_kind
from isohash._core.subgraph.signatures cimport contains

# A predicate, and the numbers of the attribute values that it is asked about.
cdef struct Predicate:
    void* verdicts       # a borrowed `Verdicts`, or NULL for no predicate
    bint host_first
    Work host_values
    char* answers        # 0 unasked, 1 no, 2 yes; NULL if there are too many pairs to table

cdef struct Values:
    Indices vertex
    Indices loop
    Indices forward      # per arc: of the edges along it, or NONE
    Indices backward     # of the directed edges against it

cdef struct Query:
    Run* run
    Links pattern        # its colours and kinds are in the host's numbers
    Links* host
    bint induced
    bint signed          # both graphs have signatures
    bint plain           # any link fits any link
    Indices pinned       # per pattern vertex: its only image, or NONE; or NULL
    Predicate nodes
    Predicate edges
    Values ours
    Values theirs
    Hashes candidates    # per pattern vertex: a set of host vertices; NULL until they are filtered
    Index words          # of each such set
    Indices sizes        # their sizes

# Picks one of the mappings that differ by an automorphism of the pattern.
cdef struct Constraints:
    Indices floor        # per pattern vertex: one whose image must be lower, or NONE; or NULL
    Indices next_twin    # the twin whose floor it is, or NONE

cdef bint bundle_fits(Query* q, Index ours, Index theirs) noexcept nogil
cdef bint ask(Run* run, Predicate* predicate, Index ours, Index theirs) except -1 nogil

cdef inline bint kind_fits(Query* q, Index ours, Index theirs) noexcept nogil:
    if theirs >= 0:
        return ours == theirs
    return theirs != NONE and bundle_fits(q, ours, theirs)

cdef inline bint link_fits(Query* q, Index ours, Index theirs) noexcept nogil:
    return q.plain or kind_fits(q, link_kind(&q.pattern, ours), link_kind(q.host, theirs))

cdef inline bint loops_fit(Query* q, Index u, Index v) noexcept nogil:
    cdef Index ours = loop_kind(&q.pattern, u), theirs = loop_kind(q.host, v)
    if ours == NONE:
        return theirs == NONE or not q.induced
    return kind_fits(q, ours, theirs)

cdef inline Hashes candidates_of(Query* q, Index u) noexcept nogil:
    return q.candidates + <Work>u * q.words

cdef inline bint vertex_fits(Query* q, Index u, Index v) noexcept nogil:
    """Whether `v` may be the image of `u`, the predicates aside."""
    if q.candidates != NULL:
        return has_bit(candidates_of(q, u), v)
    return (
        q.pattern.colour[u] == q.host.colour[v]
        and (not q.signed or contains(q.host.signature + v, q.pattern.signature + u))
        and link_count(&q.pattern, u) <= link_count(q.host, v)
        and loops_fit(q, u, v)
    )

cdef inline bint vertex_allowed(Query* q, Index u, Index v) except -1 nogil:
    """Whether the predicates accept two vertices, and their loops, which must fit."""
    if q.nodes.verdicts != NULL and not ask(q.run, &q.nodes, q.ours.vertex[u], q.theirs.vertex[v]):
        return False
    return q.edges.verdicts == NULL or ask(q.run, &q.edges, q.ours.loop[u], q.theirs.loop[v])

cdef inline bint link_allowed(Query* q, Index ours, Index theirs) except -1 nogil:
    """Whether `edge_match` accepts two links that fit."""
    return q.edges.verdicts == NULL or (
        ask(q.run, &q.edges, q.ours.forward[ours], q.theirs.forward[theirs])
        and ask(q.run, &q.edges, q.ours.backward[ours], q.theirs.backward[theirs])
    )
