from isohash._core.adjacency cimport Adjacency
from isohash._core.run cimport Run
from isohash._core.types cimport Index, Indices

cdef bint pair_graphs(Run* run, Adjacency* a, Adjacency* b, Index nesting, Indices image) except -1 nogil
