from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Status

cdef enum:
    MOST_GROUPS = 6
    LARGEST_GROUP = 60   # so that its binomial coefficients fit 64 bits

# Groups of like leaves, and the host vertices that they could take, in regions by who could.
cdef struct Sharing:
    Run* run
    Index count
    Index sizes[MOST_GROUPS]
    Index regions[MOST_GROUPS][1 << MOST_GROUPS]   # per group: the vertices left, by it and later ones
    Natural* spare       # three for each step of the recursion

cdef Sharing* new_sharing(Run* run) except NULL nogil
cdef Status count_shared(Sharing* s, Natural* count) except -1 nogil
