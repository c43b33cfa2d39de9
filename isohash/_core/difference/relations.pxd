from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, NONE, Status

cdef enum:
    # A relation's words. Then come a role and a vertex for each member, with these pairs sorted.
    KIND_WORD = 0
    OWNER_WORD = 1
    SIZE_WORD = 2
    MEMBERS_WORD = 3
    # In place of a mate. Only a free vertex may be paired.
    DELETED = NONE       # or inserted: it has no mate, and is priced against the absent vertex
    FREE = -3            # the growth or the search in hand has yet to decide

# What links cannot express, such as a row or the sense of a stereocentre. An owner has its price if
# one of its relations is mapped onto a listed one, or with `wanted`, if it is mapped onto none.
cdef struct Relations:
    Indices words
    Indices ours         # where each starts among the words, by owner
    Index our_count
    Indices first        # per vertex, and one more: where its stretch of `listed` starts
    Indices listed       # where each listed relation starts, once for each member
    bint wanted
    bint needs_members   # a relation is also broken if a member is deleted. The prices are equal.
    double price[2]      # by the second bit of the kind

cdef Status index_relations(Run* run, Relations* r, Index n, Index our_words, Index all_words) except -1 nogil
cdef bint is_broken(Run* run, Relations* r, Indices relation, Indices mate) noexcept nogil
cdef Index list_targets(Run* run, Relations* r, Indices relation, Indices mate, Vector* targets) except -1 nogil
cdef double relations_cost(Run* run, Relations* r, Indices mate) noexcept nogil

cdef inline Indices our_relation(Relations* r, Index i) noexcept nogil:
    return r.words + r.ours[i]

cdef inline Index role_of(Indices relation, Index i) noexcept nogil:
    return relation[MEMBERS_WORD + 2 * i]

cdef inline Index member_of(Indices relation, Index i) noexcept nogil:
    return relation[MEMBERS_WORD + 2 * i + 1]
