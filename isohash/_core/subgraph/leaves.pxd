from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Index, Indices
from isohash._core.subgraph.levels cimport Levels
from isohash._core.subgraph.shared_leaves cimport Sharing

# The last levels, whose vertices constrain each other only by needing different images.
cdef struct Leaves:
    Levels* levels
    Index begin
    Index end
    Indices like         # per level: the first that always has the same candidates
    Indices leader       # per such first level: the first like it that has no image yet
    Indices sizes        # per leader: its candidates
    Indices group        # per leader: its place among the leaders
    Indices masks        # per host vertex: the groups that could take it; 0 between counts
    Vector* seen         # the vertices with a mask
    Natural* factor
    Sharing* sharing     # made on demand

cdef Leaves* new_leaves(Levels* levels, Index end) except NULL nogil
cdef bint count_leaves(Leaves* leaves, Index assigned, Natural* count) except -1 nogil
