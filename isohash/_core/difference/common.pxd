from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.relations cimport FREE, relations_cost
from isohash._core.difference.symmetry cimport Symmetry, block_moves
from isohash._core.graph.links cimport Links
from isohash._core.runtime.crew cimport Clone, Shift
from isohash._core.runtime.jobs cimport is_asked
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# What the two searches for a common subgraph share. The best mapping so far is the alignment's.
cdef struct Common:
    Run* run
    Alignment* a
    Symmetry* symmetry   # or NULL
    Alignment* judge     # NULL, or it has finer labels, and prices that forbid some pairs
    Indices mate         # the mapping in hand; FREE outside it
    Indices path         # its vertices of ours
    Index size
    Index pin_count
    bint connected
    Index best           # in nodes or in edges; -1 while there is no answer
    Vector* listed       # NULL, or it gets the mappings that beat `best`, which then stays
    Work wanted          # the length of `listed` at which the search stops
    Indices orbit
    Work until           # the work at which the search gives up; 0 stops it at once
    Indices best_mate    # the leader's alignment's; the workers lock the board to write it
    Vector* job

cdef Status start_common(Common* c, Alignment* a, Symmetry* symmetry, bint connected) except -1 nogil
cdef Common* clone_common(Common* c, Run* run) except NULL nogil
cdef Status search_together(Common* c, Shift shift, Clone clone, void* state) except -1 nogil
cdef Status word_pairs(Common* c, Index count) except -1 nogil
cdef Indices take_pairs(Common* c) except NULL nogil
cdef bint has_more_work(Common* c) except -1 nogil
cdef Index shared_edges(Links* g, Index ours, Index theirs) noexcept nogil
cdef double edges_cut_off(Alignment* a, Indices mate) except -1 nogil
cdef bint judge_allows(Common* c, Index v, Index w) except -1 nogil
cdef Status offer_mapping(Common* c, Index value) except -1 nogil

cdef inline bint enter_pair(Common* c, Index v, Index w) except -1 nogil:
    """Return whether the judge and the relations allow it. Either way, `leave_pair` takes it back."""
    assert v < c.a.q.split <= w and c.mate[v] == FREE and c.mate[w] == FREE
    assert c.a.q.g.colour[v] == c.a.q.g.colour[w]
    c.mate[v], c.mate[w], c.path[c.size] = w, v, v
    c.size += 1
    block_moves(c.symmetry, v, 1)
    block_moves(c.symmetry, w, 1)
    if c.judge != NULL and not judge_allows(c, v, w):
        return False
    return c.a.q.relations.our_count == 0 or relations_cost(&c.a.q.relations, c.mate) == 0

cdef inline void leave_pair(Common* c) noexcept nogil:
    """The latest one."""
    cdef Index v = c.path[c.size - 1], w = c.mate[v]
    c.mate[v] = c.mate[w] = FREE
    c.size -= 1
    block_moves(c.symmetry, v, -1)
    block_moves(c.symmetry, w, -1)

cdef inline bint is_asked_to_share(Common* c) noexcept nogil:
    """It also takes up the others' best."""
    if c.run.board == NULL:
        return False
    c.best = max(c.best, <Index>-c.run.bound)
    return is_asked(c.run, 0)
