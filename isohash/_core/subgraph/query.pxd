from isohash._core.graph.links cimport Links, link_count, link_kind, loop_kind
from isohash._core.runtime.bits cimport has_bit
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Hash, Hashes, Index, Indices, Status, Work
from isohash._core.subgraph.signatures cimport Signature, contains

# A predicate, and the numbers of the attribute values that it is asked about.
cdef struct Predicate:
    void* verdicts       # a borrowed `Verdicts`, or NULL for no predicate
    bint host_first
    Work host_values
    Work pair_count

cdef enum Answer:
    UNASKED = 0
    REFUSED = 1
    ACCEPTED = 2

cdef struct Values:
    Indices vertex
    Indices loop
    Indices forward      # per arc: of the edges along it, or NONE
    Indices backward     # of the directed edges against it

# A pattern, a host and the terms of the question. Once it is set up, no search writes to it.
cdef struct Query:
    Links pattern        # its colours and kinds are in the host's numbers
    Links* host
    bint induced
    Signature* our_signatures    # both are NULL unless both graphs have them
    Signature* their_signatures
    Hash hub_colours     # the host's; see `SubgraphIndex`
    bint plain           # any link fits any link
    Indices pinned       # per pattern vertex: its only image, or NONE; or NULL
    Predicate nodes
    Predicate edges
    Values ours
    Values theirs

# All that one thread writes while it searches, apart from the searches' own states.
cdef struct Worker:
    Run* run
    Query* q
    char* node_answers   # per pair of values, an `Answer`; NULL if there are too many to table
    char* edge_answers
    Hashes candidates    # per pattern vertex: a set of host vertices; NULL until they are filtered
    Index words          # of each such set
    Indices sizes        # their sizes
    bint is_filtered     # to the end, and none is empty

# Picks one of the mappings that differ by an automorphism of the pattern.
cdef struct Constraints:
    Indices floor        # per pattern vertex: one whose image must be lower, or NONE; or NULL
    Indices next_twin    # the twin whose floor it is, or NONE

cdef Status start_worker(Worker* worker, Run* run, Query* q) except -1 nogil
cdef bint bundle_fits(Query* q, Index ours, Index theirs) noexcept nogil
cdef bint ask(Run* run, Predicate* predicate, char* answers, Index ours, Index theirs) except -1 nogil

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

cdef inline Constraints unconstrained() noexcept nogil:
    return Constraints(floor=NULL, next_twin=NULL)


cdef inline Hashes candidates_of(Worker* worker, Index u) noexcept nogil:
    return worker.candidates + <Work>u * worker.words


cdef inline bint vertex_fits(Worker* worker, Index u, Index v) noexcept nogil:
    """Whether `v` may be the image of `u`, the predicates aside."""
    cdef Query* q = worker.q
    if worker.candidates != NULL:
        return has_bit(candidates_of(worker, u), v)
    return (
        q.pattern.colour[u] == q.host.colour[v]
        and (q.our_signatures == NULL or contains(q.their_signatures + v, q.our_signatures + u))
        and link_count(&q.pattern, u) <= link_count(q.host, v)
        and loops_fit(q, u, v)
    )


cdef inline bint ask_edge_match(Worker* worker, Index ours, Index theirs) except -1 nogil:
    return ask(worker.run, &worker.q.edges, worker.edge_answers, ours, theirs)


cdef inline bint vertex_allowed(Worker* worker, Index u, Index v) except -1 nogil:
    """Whether the predicates accept two vertices, and their loops, which must fit."""
    cdef Query* q = worker.q
    if q.nodes.verdicts != NULL:
        if not ask(worker.run, &q.nodes, worker.node_answers, q.ours.vertex[u], q.theirs.vertex[v]):
            return False
    return q.edges.verdicts == NULL or ask_edge_match(worker, q.ours.loop[u], q.theirs.loop[v])


cdef inline bint link_allowed(Worker* worker, Index ours, Index theirs) except -1 nogil:
    """Whether `edge_match` accepts two links that fit."""
    cdef Query* q = worker.q
    return q.edges.verdicts == NULL or (
        ask_edge_match(worker, q.ours.forward[ours], q.theirs.forward[theirs])
        and ask_edge_match(worker, q.ours.backward[ours], q.theirs.backward[theirs])
    )
