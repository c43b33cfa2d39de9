from isohash._core.difference.edge_state cimport EdgeSearch

cdef bint may_beat_the_best(EdgeSearch* s) except -1 nogil
