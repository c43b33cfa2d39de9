from isohash._core.run cimport Run
from isohash._core.types cimport Hash, Hashes, Index, Indices, Status

cdef struct Table:
    Run* run
    Hashes keys
    Indices values       # NONE marks a free slot
    Index capacity       # a power of two, at least twice `count`
    Index count

cdef Table* new_table(Run* run) except NULL nogil
cdef Index look_up(Table* table, Hash key) noexcept nogil
cdef Status insert(Table* table, Hash key, Index value) except -1 nogil
