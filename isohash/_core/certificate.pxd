from isohash._core.adjacency cimport Adjacency
from isohash._core.memory cimport Vector
from isohash._core.run cimport Run
from isohash._core.types cimport Hash, Hashes, Index, Indices, Status, Work

cdef Status append_certificate(Run* run, Adjacency* graph, Indices order, Vector* out) except -1 nogil
cdef Hash certificate_hash(Run* run, Adjacency* graph, Indices position, Hashes spare) except? 1 nogil
cdef int compare_words(Indices a, Work a_length, Indices b, Work b_length) noexcept nogil
cdef Status rank_words(Run* run, Indices words, Work* bounds, Index count, Indices order, Indices rank) except -1 nogil
