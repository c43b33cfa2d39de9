from isohash._core.runtime.types cimport Indices
from isohash._core.subgraph.portfolio cimport Portfolio

cdef bint find_image(Portfolio* p, Indices image) except -1 nogil
