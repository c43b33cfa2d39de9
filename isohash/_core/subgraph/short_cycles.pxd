from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# The number of neighbours that one vertex shares with each other.
cdef struct Shared:
    Indices count
    Indices met          # the vertices whose count is not 0
    Index met_count

# The cycles of three and four links through a vertex. Its image has at least as much of each.
cdef struct ShortCycles:
    Work triangles       # twice their number
    Work squares         # likewise
    Index most_shared    # neighbours, with one other vertex

cdef Work short_cycles_cost(Links* g) noexcept nogil
cdef Status count_shared_neighbours(Run* run, Links* g, Index v, Shared* s) except -1 nogil
cdef ShortCycles* find_short_cycles(Run* run, Links* g) except NULL nogil

cdef inline bint cycles_fit(ShortCycles* ours, ShortCycles* theirs) noexcept nogil:
    return (
        ours.triangles <= theirs.triangles
        and ours.squares <= theirs.squares
        and ours.most_shared <= theirs.most_shared
    )
