from isohash._core.runtime.hash_table cimport HashTable, look_up
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Index, NONE

cdef enum:
    MOST_INTERNED = 1 << 28

# Numbers the sequences that are built item by item, so that equal ones share a number.
cdef struct Interned:
    HashTable* table
    Vector* keys         # per number: its key, in two halves
    Index first          # the lower numbers are the caller's own

cdef Interned* new_interned(Run* run, Index first) except NULL nogil
cdef Index add_sequence(Interned* s, Index rest, Hash last) except -1 nogil

cdef inline Index extended(Interned* s, Index rest, Hash last) except -1 nogil:
    """`last` is below 2 ** 35."""
    cdef Index found = look_up(s.table, last << 29 | <Hash>rest)
    return found if found != NONE else add_sequence(s, rest, last)

cdef Hash key_at(Interned* s, Index number) noexcept nogil

cdef inline Index rest_of(Interned* s, Index number) noexcept nogil:
    return <Index>(key_at(s, number) & ((1 << 29) - 1))

cdef inline Hash last_of(Interned* s, Index number) noexcept nogil:
    return key_at(s, number) >> 29
