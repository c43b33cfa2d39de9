from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.graph.incidence cimport Incidence
from isohash._core.graph.numbering cimport Numbering
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Index, Indices, NONE, Status
from isohash._core.subgraph.signatures cimport SCREEN_WORDS, Signature

cimport cython

cdef enum:
    FIRST_BUNDLE = -3

# A graph with one arc from a vertex to each other neighbour, in rising order. A link's kind is
# that of its only edge, or FIRST_BUNDLE - i where words[i] counts its edges and their sorted kinds
# follow.
cdef struct Links:
    Index n
    Indices first
    Indices head
    Indices kind         # NULL when every kind is 0
    Indices loops        # per vertex: the kind of the link to itself, or NONE; NULL if all are NONE
    Indices words
    Index word_count
    Indices colour
    Index colour_count
    Indices colour_start # the vertices of colour c are by_colour[colour_start[c] ..], in rising order
    Indices by_colour
    Index edge_count
    Index largest_degree
    Signature* signature # NULL if some label has no hash of its content
    Hash screen[SCREEN_WORDS]  # a bit for each labelled walk of up to two arcs

@cython.final
cdef class SubgraphIndex:
    cdef Links links
    cdef void* memory
    cdef Incidence incidence
    cdef object node_keys
    cdef object edge_keys
    cdef Numbering node_numbering    # made when the graph first hosts a pattern with other keys
    cdef Numbering edge_numbering

cdef SubgraphIndex index_links(Run* run, Adjacency* graph)
cdef SubgraphIndex new_index(Run* run, Incidence incidence, object node_keys, object edge_keys)
cdef Status sort_kinds(Run* run, Indices kinds, Index count) except -1 nogil

cdef inline Index link_count(Links* g, Index v) noexcept nogil:
    return g.first[v + 1] - g.first[v]

cdef inline Index link_kind(Links* g, Index arc) noexcept nogil:
    return g.kind[arc] if g.kind != NULL else 0

cdef inline Index loop_kind(Links* g, Index v) noexcept nogil:
    return g.loops[v] if g.loops != NULL else NONE

cdef inline Index colour_size(Links* g, Index colour) noexcept nogil:
    return g.colour_start[colour + 1] - g.colour_start[colour]

cdef inline Index seek(Indices items, Index begin, Index end, Index wanted) noexcept nogil:
    """The first place in a rising stretch with `wanted` or more. Near places are quickest."""
    cdef Index step = 1, middle
    while step < end - begin and items[begin + step - 1] < wanted:
        begin += step
        step *= 2
    if step < end - begin:
        end = begin + step - 1
    while begin < end:
        middle = begin + ((end - begin) >> 1)
        if items[middle] < wanted:
            begin = middle + 1
        else:
            end = middle
    return begin

cdef inline Index arc_between(Links* g, Index u, Index v) noexcept nogil:
    cdef Index arc = seek(g.head, g.first[u], g.first[u + 1], v)
    return arc if arc < g.first[u + 1] and g.head[arc] == v else NONE
