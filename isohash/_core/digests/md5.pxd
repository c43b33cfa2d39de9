from libc.stdint cimport uint32_t

from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Status

cdef extern from *:
    """
    #include <stdint.h>
    #if defined(__GNUC__)
    #define ISOHASH_LANES 4
    typedef uint32_t isohash_words __attribute__((vector_size(4 * ISOHASH_LANES)));
    #else
    #define ISOHASH_LANES 1
    typedef uint32_t isohash_words;
    #endif
    """
    ctypedef uint32_t Words "isohash_words"    # one word in each lane
    enum:
        LANES "ISOHASH_LANES"

cdef enum:
    DIGEST_SIZE = 16
    BATCH = 64

cdef struct Message:
    unsigned char* block     # the next one to absorb
    unsigned char* end       # past the padding
    unsigned char* digest

# Messages that wait to be hashed together.
cdef struct Hasher:
    Run* run
    unsigned char* text
    size_t used
    size_t room
    int count
    Message waiting[BATCH]

cdef struct Lanes:
    uint32_t sums[4][LANES]
    uint32_t words[16][LANES]
    Message* message[LANES]  # NULL in an idle lane

cdef Hasher* new_hasher(Run* run, size_t longest) except NULL nogil
cdef char* new_message(Hasher* hasher, size_t size, char* digest) except NULL nogil
cdef Status hash_waiting(Hasher* hasher) except -1 nogil
