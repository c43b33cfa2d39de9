from libc.math cimport INFINITY

from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.relations cimport FREE, relations_cost
from isohash._core.difference.symmetry cimport Symmetry, block_moves
from isohash._core.graph.links cimport Links, link_kind
from isohash._core.runtime.crew cimport Clone, Shift
from isohash._core.runtime.jobs cimport is_asked
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# What a common subgraph must be, beside large. No search writes to it.
cdef struct Terms:
    bint connected
    char* on_ring        # per arc; NULL unless rings must stay whole
    double* costs        # per pair, INFINITY if it is forbidden; or NULL
    bint minimises       # the cost, among the mappings that beat `best`, which then stays
    Index least_size     # the pairs that such a mapping has at least

# What the two searches for a common subgraph share. The best mapping so far is the alignment's.
cdef struct Common:
    Run* run
    Alignment* a
    Terms terms
    Symmetry* symmetry   # or NULL
    Alignment* judge     # NULL, or it has finer labels, and prices that forbid some pairs
    Indices mate         # the mapping in hand; FREE outside it
    Indices path         # its vertices of ours
    Index size
    Index start          # in `path`, of the piece that is growing. Links between pieces are not kept.
    Indices piece        # per paired vertex of ours: its `start`
    Indices ring_links   # and its kept links that lie on a ring of the graph
    double* spent        # by size: the cost of the first pairs
    double* least        # scratch, for the least cost of each vertex that may yet be paired
    Index pin_count
    Index best           # in nodes or in edges; -1 while there is no answer
    Vector* listed       # NULL, or it gets the mappings that beat `best`, which then stays
    Work wanted          # the length of `listed` at which the search stops
    Indices orbit
    Work until           # the work at which the search gives up; 0 stops it at once
    Indices best_mate    # the leader's alignment's; the workers lock the board to write it
    Vector* job

cdef Status start_common(Common* c, Alignment* a, Symmetry* symmetry, Terms terms) except -1 nogil
cdef Common* clone_common(Common* c, Run* run) except NULL nogil
cdef Status search_together(Common* c, Shift shift, Clone clone, void* state) except -1 nogil
cdef Status word_pairs(Common* c, Index count) except -1 nogil
cdef Indices take_pairs(Common* c) except NULL nogil
cdef bint has_more_work(Common* c) except -1 nogil
cdef Index shared_edges(Links* g, Index ours, Index theirs) noexcept nogil
cdef Index kept_edges(Alignment* a, Index ours, Index theirs) except -1 nogil
cdef Status count_ring_links(Common* c, Index v, Index change) except -1 nogil
cdef Index open_ring_end(Common* c) noexcept nogil
cdef bint rings_are_whole(Common* c) except -1 nogil
cdef bint may_be_cheapest(Common* c, Index count) except -1 nogil
cdef double edges_cut_off(Alignment* a, Indices mate, char* on_ring) except -1 nogil
cdef bint judge_allows(Common* c, Index v, Index w) except -1 nogil
cdef Status offer_mapping(Common* c, Index value) except -1 nogil

cdef inline Work pair_place(Common* c, Index v, Index w) noexcept nogil:
    return <Work>v * (c.a.q.g.n - c.a.q.split) + w - c.a.q.split

cdef inline Index edges_kept_by(Common* c, Index ours, Index theirs) except -1 nogil:
    """For two arcs. A link on a ring is kept only on a common cycle, so its partner is on a ring."""
    if c.terms.on_ring != NULL and c.terms.on_ring[ours] != c.terms.on_ring[theirs]:
        return 0
    return kept_edges(c.a, link_kind(c.a.q.g, ours), link_kind(c.a.q.g, theirs))

cdef inline bint enter_pair(Common* c, Index v, Index w) except -1 nogil:
    """Return whether its cost, the judge and the relations allow it. `leave_pair` takes it back."""
    assert v < c.a.q.split <= w and c.mate[v] == FREE and c.mate[w] == FREE
    c.mate[v], c.mate[w], c.path[c.size], c.piece[v] = w, v, v, c.start
    c.size += 1
    block_moves(c.symmetry, v, 1)
    block_moves(c.symmetry, w, 1)
    if c.terms.on_ring != NULL:
        count_ring_links(c, v, 1)
    if c.terms.costs != NULL:
        c.spent[c.size] = c.spent[c.size - 1] + c.terms.costs[pair_place(c, v, w)]
        if c.spent[c.size] == INFINITY:
            return False
    if c.judge != NULL and not judge_allows(c, v, w):
        return False
    return c.a.q.relations.our_count == 0 or relations_cost(c.run, &c.a.q.relations, c.mate) == 0

cdef inline Status leave_pair(Common* c) except -1 nogil:
    """The latest one."""
    cdef Index v = c.path[c.size - 1], w = c.mate[v]
    if c.terms.on_ring != NULL:
        count_ring_links(c, v, -1)
    c.mate[v] = c.mate[w] = FREE
    c.size -= 1
    c.start = c.piece[c.path[c.size - 1]] if c.size else 0
    block_moves(c.symmetry, v, -1)
    block_moves(c.symmetry, w, -1)
    return 0

cdef inline bint is_asked_to_share(Common* c) noexcept nogil:
    """It also takes up the others' best."""
    if c.run.board == NULL:
        return False
    if not c.terms.minimises:
        c.best = max(c.best, <Index>-c.run.bound)
    return is_asked(c.run, 0)
