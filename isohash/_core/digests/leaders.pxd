from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Indices, Status

cdef Status find_leaders(Run* run, Adjacency* graph, Indices leaders) except -1
cdef Indices depth_first_order(Run* run, Adjacency* graph) except NULL
