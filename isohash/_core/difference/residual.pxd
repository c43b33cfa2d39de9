from isohash._core.difference.alignment cimport Alignment
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport scramble
from isohash._core.runtime.sorting cimport keyed
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work

cdef enum:
    LEVELS = 10

# The vertices that are yet to be paired, with hashes of their surroundings at growing depths.
cdef struct Residual:
    Alignment* a
    Vector* free         # all that are FREE; it may still list some that have been paired
    Hashes touch         # per free vertex: a hash of its paired neighbours, the same on both sides
    Indices support      # and their number
    Hashes level[LEVELS] # each tells apart all that the one before does
    Index level_count
    Hashes current
    Hashes following
    Vector* anchors      # pairs that were alone with their hash at some level
    Work unanswered      # the free vertices that lost their last look-alike before they were anchors
    Indices component

# The free vertices of equal hash.
cdef struct HashClass:
    Index our_count
    Index their_count
    Index ours           # the last of each side
    Index theirs

cdef Residual* new_residual(Alignment* a) except NULL nogil
cdef Status count_touches(Residual* r) except -1 nogil
cdef Work drop_paired(Residual* r) except -1 nogil
cdef Status rehash(Residual* r, bint with_touch, bint with_cycles) except -1 nogil
cdef HashClass* classify(Residual* r, Hashes hash_of, Vector* vertices, Indices class_of) except NULL nogil
cdef Status label_components(Residual* r) except -1 nogil

cdef inline Index agreement(Residual* r, Index v, Index w) noexcept nogil:
    """At how many levels two vertices have the same hash."""
    cdef Index level = 0
    while level < r.level_count and r.level[level][v] == r.level[level][w]:
        level += 1
    return level

cdef inline Hash touch_term(Index our_vertex, Index kind) noexcept nogil:
    return scramble(keyed(our_vertex, kind))
