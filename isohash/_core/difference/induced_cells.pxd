from isohash._core.difference.common cimport Common
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices

# A cell is the undecided vertices that are linked alike to the mapping: a bit set for each side, and
# then one word that holds its `CellCounts`.
cdef struct CellCounts:
    short size[2]
    int adjacent         # to a vertex of the mapping

# A cell while the partners of one vertex are screened.
cdef struct SplitCell:
    Hash others          # the partners' side
    Index other_count
    Index linked         # on the vertex's own side
    Index unlinked

# A node of the search. Its cells lie from `cells` to `end`, and its child's follow.
cdef struct InducedFrame:
    Hashes cells
    Hashes end
    Index size           # of its mapping
    Index bound
    Index vertex         # the one that it branches on, or NONE; it has been taken from its cell
    Hashes cell
    Index side
    Index word           # of the cell's other side, and the partners in it that are left
    Hash untried
    bint is_given        # all that follows its child in hand is another worker's

cdef struct InducedSearch:
    Common* c
    InducedFrame* frames # by depth
    Index words
    Indices vertex[2]    # per side and bit
    Indices bit          # per vertex
    Hashes neighbours    # per vertex
    Indices first        # per vertex: its first group. A group is its neighbours by one kind of link.
    Indices group_kind   # rising, as unsigned numbers
    Hashes group
    Hashes masks         # pairs of groups, of the same kind, for the pair being tried
    Hashes reach         # a set for each side, and a spare
    SplitCell screened[65]
    bint floods          # whether to drop the vertices that cannot be connected
    bint takes_leaves
    Hashes cells         # room for those of all frames
    bint is_leader

cdef CellCounts* counts_of(Hashes cell, Index words) noexcept nogil
cdef Hashes split_cells(InducedSearch* s, Hashes cells, Hashes end, Index v, Index w, Index spare) noexcept nogil
cdef Index list_bits(Indices out, Index count, Hash bits, Index word) noexcept nogil
cdef Hashes drop_unreachable(InducedSearch* s, Hashes cells, Hashes end) noexcept nogil
cdef Hashes first_cells(InducedSearch* s, Hashes cells) except NULL nogil
cdef InducedSearch* new_induced_search(Common* c) except NULL nogil
