from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.types cimport Indices, Status, Work

cdef Status check_labels(Adjacency* graph, Work node_labels, Work edge_labels) except -1 nogil
cdef bint renumber_labels(Adjacency* source, Adjacency* target, Indices colours, Indices labels) noexcept nogil
