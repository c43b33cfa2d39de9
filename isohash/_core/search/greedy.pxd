from isohash._core.graph.checking cimport Checker
from isohash._core.refinement.partition cimport Partition
from isohash._core.runtime.types cimport Index, Indices

cdef struct Greedy:
    Checker* checker     # its image is NONE for the vertices not yet paired
    Partition* ours
    Partition* theirs
    Indices taken        # per target vertex
    Indices queue        # the paired source vertices
    Index queued
    Indices offered      # per cell: an arc from the target vertex in hand into the cell, or NONE
    Indices next_offer   # per arc of that vertex: the next into the same cell

cdef bint match_greedily(Checker* checker, Partition* ours, Partition* theirs) except -1 nogil
