from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status

# A host whose vertices are numbered in a degeneracy order, so that each has few higher neighbours.
# Its rows rise. It is only read once it is made.
cdef struct Ranked:
    Index n
    Indices first
    Indices higher       # per vertex: its first arc to a higher one
    Indices head
    Indices vertex       # its number in the host
    Indices kind_back    # per arc: the kind of the opposite link; NULL when every kind is 0
    Index largest_degree
    Index degeneracy     # the most higher neighbours

cdef Status rank_host(Run* run, Links* host, Ranked* g) except -1 nogil
