from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status

cdef struct HashTable:
    Run* run
    Hashes keys
    Indices values       # NONE marks a free slot
    Index capacity       # a power of two, at least twice `count`
    Index count

cdef HashTable* new_hash_table(Run* run) except NULL nogil
cdef Index look_up(HashTable* table, Hash key) noexcept nogil
cdef Status insert(HashTable* table, Hash key, Index value) except -1 nogil
