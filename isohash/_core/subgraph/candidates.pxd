from isohash._core.runtime.types cimport Index, Indices, Work
from isohash._core.subgraph.query cimport Query

cdef enum:
    MOST_NEIGHBOURS = 256    # a pattern vertex's further neighbours are not matched up

# Matches the neighbours of a pattern vertex with those of a candidate.
cdef struct Neighbours:
    Query* q
    Index begin          # the candidate's row
    Index end
    Indices holder       # per arc in it: the pattern arc that has it, or NONE
    Indices visited      # per arc in it: the search that last came by
    Index search
    Index first_free     # every arc before it is held

cdef bint degrees_fit(Query* q) except -1 nogil
cdef bint has_room_for_odd_cycles(Query* q) except -1 nogil
cdef bint filter_candidates(Query* q, Work until) except -1 nogil
