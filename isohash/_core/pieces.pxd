from isohash._core.adjacency cimport Adjacency
from isohash._core.factors cimport Blocks
from isohash._core.folding cimport Folding
from isohash._core.partition cimport Partition
from isohash._core.types cimport Hashes, Index, Indices, Status

cdef enum:
    # Pieces shrink geometrically, so only absurd graphs nest this deep; they are searched whole.
    DEEPEST_NESTING = 48

# The connected components, of two vertices or more, that are left after the reductions.
cdef struct Pieces:
    Folding* folding
    Index count
    Indices start        # piece i is vertices[start[i] .. start[i + 1] - 1]
    Indices vertices
    Indices local        # per vertex: its number inside its piece
    Hashes invariant     # per piece
    Indices order        # the pieces, sorted by invariant

cdef Pieces* reduce_to_pieces(Partition* p, Adjacency* graph, Blocks* blocks) except? NULL nogil
cdef Adjacency* piece_graph(Pieces* pieces, Index piece) except NULL nogil
cdef Status reorder_piece(Pieces* pieces, Index piece, Indices order) except -1 nogil
cdef Status unfold_pieces(Pieces* pieces, Indices order) except -1 nogil

cdef inline Index piece_size(Pieces* pieces, Index piece) noexcept nogil:
    return pieces.start[piece + 1] - pieces.start[piece]
