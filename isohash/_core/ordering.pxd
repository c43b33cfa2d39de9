from isohash._core.adjacency cimport Adjacency
from isohash._core.factors cimport Blocks
from isohash._core.pieces cimport Pieces
from isohash._core.run cimport Run
from isohash._core.types cimport Index, Indices, Status

cdef Status order_graph(Run* run, Adjacency* graph, Blocks* blocks, bint canonical, Index nesting, Indices order) except -1 nogil
cdef Status order_tied_pieces(Pieces* pieces, Index begin, Index end, Index nesting) except -1 nogil
