from libc.stdint cimport uint32_t

from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status

cdef enum:
    WHOLE = 0      # sort by all 64 bits
    BY_KEY = 32    # sort by the key of `keyed` items alone

cdef Status sort_items(Run* run, Hashes items, Index count, Hashes spare, int low_bit) except -1 nogil
cdef Status sort_by_hash(Run* run, Indices members, Index count, Hashes hash_of) except -1 nogil

cdef inline Hash keyed(uint32_t key, uint32_t payload) noexcept nogil:
    return (<Hash>key << 32) | payload

cdef inline uint32_t key_of(Hash item) noexcept nogil:
    return <uint32_t>(item >> 32)

cdef inline Index payload_of(Hash item) noexcept nogil:
    return <Index><uint32_t>item

cdef inline uint32_t short_hash(Hash value) noexcept nogil:
    return <uint32_t>(value >> 32) + <uint32_t>value

cdef inline Index end_of_tie(Indices members, Index begin, Index count, Hashes hash_of) noexcept nogil:
    cdef Index end = begin + 1
    while end < count and hash_of[members[end]] == hash_of[members[begin]]:
        end += 1
    return end
