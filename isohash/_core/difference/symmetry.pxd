from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status

# Automorphisms of either graph. A generator holds while the search has decided none of its vertices.
cdef struct Symmetry:
    Indices first        # the moves of v are first[v] .. first[v + 1] - 1
    Indices generator
    Indices image
    Indices blocked      # per generator: how many of its vertices are decided
    Indices reached      # all False between uses
    Index n

cdef Symmetry* new_symmetry(Run* run, Index n, Indices moves, Index move_count) except NULL nogil
cdef Status clone_symmetry(Run* run, Symmetry* s, Symmetry** copy) except -1 nogil
cdef Index list_orbit(Symmetry* s, Index v, Indices orbit) noexcept nogil

cdef inline void block_moves(Symmetry* s, Index v, Index amount) noexcept nogil:
    cdef Index move
    if s != NULL and v >= 0:
        for move in range(s.first[v], s.first[v + 1]):
            s.blocked[s.generator[move]] += amount
