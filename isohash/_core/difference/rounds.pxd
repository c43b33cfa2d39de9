from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.growth cimport Growth
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# A round frees some vertices with their mates. Between rounds, none is freed.
cdef struct Repair:
    Alignment* a
    Growth* growth
    Vector* freed
    Vector* old_mates    # of the freed, before the round
    Vector* new_mates    # and after its growth
    Indices place        # per vertex: 1 + its place among the freed, or 0
    Indices changed      # all False between uses
    double lower_bound
    Work until
    double effort        # it multiplies the allowances
    double least_gap     # in units: so much above the bound, at least, a cost counts for `anneal`
    Vector* unsettled    # NULL, or it gets the changed vertices, and rounds keep only `cost` up to date
    Indices offered      # see `offer_mates`

# It gives each freed vertex a mate among them, or deletes it.
ctypedef Status (*Pairing)(Repair* f, Work allowance) except? -1 nogil

cdef Repair* new_repair(Alignment* a) except NULL nogil
cdef bint is_open(Repair* f) noexcept nogil
cdef Status free_vertex(Repair* f, Index v) except -1 nogil
cdef Status free_pair(Repair* f, Index v) except -1 nogil
cdef Status free_all(Repair* f) except -1 nogil
cdef Status free_around(Repair* f, Index radius, Work most) except -1 nogil
cdef Status free_some_conflicts(Repair* f, Index count) except -1 nogil
cdef void forget_freed(Repair* f) noexcept nogil
cdef bint has_many_edits(Alignment* a, Index v) except -1 nogil
cdef bint pair_anew(Repair* f, Pairing pairing, Work allowance) except -1 nogil
cdef Status offer_mates(Repair* f, Indices mates) except -1 nogil
cdef void restore_mates(Repair* f) noexcept nogil
