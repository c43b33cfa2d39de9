from isohash._core.group.generators cimport Generators
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Index, Indices, Status

cdef struct SchreierSims:
    Run* run
    Generators* pool
    Index point          # the vertex to be fixed
    # A breadth-first tree over the point's orbit: generator via[v] takes previous[v] to v.
    Indices orbit
    Index orbit_size
    Indices via          # NONE outside the orbit
    Indices previous
    Indices last_link    # per vertex: its newest (next link, image, generator) in `links`, or NONE
    Vector* links
    # The product being built.
    Index image          # where it takes the point
    Indices inverse      # the identity between products
    Indices support
    Index support_size
    Indices in_support
    Indices spare
    Vector* fingerprints  # of the products kept for the current point

cdef SchreierSims* new_schreier_sims(Run* run, Index n, Generators* pool) except NULL nogil
cdef Status fix_point(SchreierSims* s, Vector* lists, Index begin, Index point, Indices position, Index cell_start, Index wanted) except -1 nogil
