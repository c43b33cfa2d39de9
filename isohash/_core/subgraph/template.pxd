from isohash._core.graph.adjacency cimport DIRECTION_BITS
from isohash._core.graph.links cimport Links, link_count, link_kind, loop_kind, link_words
from isohash._core.runtime.types cimport Index, Indices, Work
from isohash._core.subgraph.query cimport Query

cdef enum:
    CLOSED_ROLE = 1
    SHARED_ROLE = 2

# Which of the host's labels one of the pattern's matches.
cdef struct Wanted:
    Index label          # the only one, or NONE
    char* row            # NULL, or for a wildcard, a flag for each

# A link is an arc, or a vertex's loop, numbered after the arcs. It has a slot for each of its edges.
cdef struct Costs:
    double* of_nodes     # at [u * node_stride + v]; NULL for none
    Work node_stride     # 0 if the pattern's vertex makes no difference
    double* of_edges     # at [our slot * edge_stride + their slot]; NULL for none
    Work edge_stride
    Indices our_slots    # per link: its first slot. Both are set only with `of_edges`.
    Indices their_slots

# A query whose pattern may have wildcards, closed and shared vertices, and costs. The pattern keeps
# its own label numbers. Once it is set up, no search writes to it.
cdef struct Template:
    Query q
    Wanted* colours      # by the pattern's numbers
    Wanted* labels
    Indices role         # per pattern vertex
    Indices degree       # and the ends of edges at it; see `edge_ends`
    bint has_shared
    Index our_nodes      # the vertices from these on are auxiliary
    Index their_nodes
    Costs costs

cdef inline Index edge_ends(Links* g, Index v, Index nodes) noexcept nogil:
    """A loop has two. Those that lead to auxiliary vertices, from `nodes` on, do not count."""
    cdef Indices words
    cdef Index arc, kind = loop_kind(g, v), ends = 2 * link_words(g, &kind, &words)
    if g.word_count == 0 and nodes == g.n:
        return ends + link_count(g, v)
    for arc in range(g.first[v], g.first[v + 1]):
        kind = link_kind(g, arc)
        if g.head[arc] < nodes:
            ends += link_words(g, &kind, &words)
    return ends

cdef inline bint is_wanted_label(Wanted* wanted, Index label) noexcept nogil:
    return wanted.label == label if wanted.row == NULL else wanted.row[label]

cdef inline Index loop_link(Links* g, Index v) noexcept nogil:
    return g.first[g.n] + v

cdef inline Index kind_at(Links* g, Index link) noexcept nogil:
    return link_kind(g, link) if link < g.first[g.n] else loop_kind(g, link - g.first[g.n])

cdef inline bint edge_fits(Template* t, Index ours, Index theirs, bint as_loop) noexcept nogil:
    """For the kinds of two single edges. A loop has no way round."""
    cdef Index a = ours & DIRECTION_BITS, b = theirs & DIRECTION_BITS
    if (a != 0) != (b != 0) if as_loop else a != b:
        return False
    return is_wanted_label(t.labels + (ours >> 2), theirs >> 2)
