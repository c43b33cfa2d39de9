from isohash._core.graph.adjacency cimport DIRECTION_BITS, LABEL_STEP, UNDIRECTED
from isohash._core.graph.links cimport Links, arc_between, link_kind, link_words, loop_kind
from isohash._core.runtime.types cimport NONE, Hash, Index, Indices, Work
from isohash._core.subgraph.query cimport Query

cdef enum:
    CLOSED_ROLE = 1
    SHARED_ROLE = 2

# Which of the host's labels one of the pattern's matches.
cdef struct Wanted:
    Index label          # the only one, or NONE
    char* row            # NULL, or for a wildcard, a flag for each

# A vertex's edges, each as often as `copies_of` its far end. Unlike a signature, it counts edges and
# not neighbours, and so holds where neighbours share an image.
cdef struct Star:
    Hash tallies[2]      # 32 counts of up to four, in unary, by a hash of the label and the far colour
    Index ends           # a loop has two
    Index colour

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
    Indices opposite     # per arc of the pattern
    Star* our_stars      # per vertex
    Star* their_stars
    bint has_shared
    bint has_rows        # the host is a graph of relations
    Index our_nodes      # the vertices from these on are auxiliary
    Index their_nodes
    Costs costs

cdef inline bint is_wanted_label(Wanted* wanted, Index label) noexcept nogil:
    return wanted.label == label if wanted.row == NULL else wanted.row[label]

cdef inline Index loop_link(Links* g, Index v) noexcept nogil:
    return g.first[g.n] + v

cdef inline bint is_loop_link(Links* g, Index link) noexcept nogil:
    return link >= g.first[g.n]

cdef inline Index link_between(Links* g, Index v, Index w) noexcept nogil:
    """Or NONE."""
    if v != w:
        return arc_between(g, v, w)
    return NONE if loop_kind(g, v) == NONE else loop_link(g, v)

cdef inline Index kind_at(Links* g, Index link) noexcept nogil:
    return loop_kind(g, link - g.first[g.n]) if is_loop_link(g, link) else link_kind(g, link)

cdef inline Index edges_between(Links* g, Index v, Index w) noexcept nogil:
    cdef Indices words
    cdef Index link = link_between(g, v, w)
    cdef Index kind = NONE if link == NONE else kind_at(g, link)
    return link_words(g, &kind, &words)

cdef inline Index copies_of(Links* g, Index v, Index nodes) noexcept nogil:
    """A node is there once, a row once for each of its loops, and other auxiliary vertices never."""
    return 1 if v < nodes else edges_between(g, v, v)

cdef inline bint runs_alike(Index ours, Index theirs, bint as_loop) noexcept nogil:
    """For the kinds of two single edges. A loop is directed or not, but has no way round."""
    cdef Index a = ours & DIRECTION_BITS, b = theirs & DIRECTION_BITS
    return (a != UNDIRECTED) == (b != UNDIRECTED) if as_loop else a == b

cdef inline bint edge_fits(Template* t, Index ours, Index theirs, bint as_loop) noexcept nogil:
    cdef Wanted* wanted = t.labels + ours // LABEL_STEP
    return runs_alike(ours, theirs, as_loop) and is_wanted_label(wanted, theirs // LABEL_STEP)

cdef inline bint star_fits(Template* t, Index u, Index v) noexcept nogil:
    cdef Star* ours = t.our_stars + u
    cdef Star* theirs = t.their_stars + v
    if ours.tallies[0] & ~theirs.tallies[0] | ours.tallies[1] & ~theirs.tallies[1]:
        return False
    if ours.ends != theirs.ends if t.role[u] == CLOSED_ROLE else ours.ends > theirs.ends:
        return False
    return is_wanted_label(t.colours + ours.colour, theirs.colour)
