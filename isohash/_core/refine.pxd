from isohash._core.adjacency cimport Adjacency
from isohash._core.partition cimport Partition
from isohash._core.trace cimport Trace
from isohash._core.types cimport Status

cdef Status refine(Partition* p, Adjacency* graph, Trace* trace) except -1 nogil
cdef Status refine_untraced(Partition* p, Adjacency* graph) except -1 nogil
