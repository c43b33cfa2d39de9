from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Indices, Status

cdef Status append_certificate(Run* run, Adjacency* graph, Indices order, Vector* out) except -1 nogil
cdef Hash certificate_hash(Run* run, Adjacency* graph, Indices position, Hashes spare) except? 1 nogil
