from isohash._core.types cimport Index, Indices, Status, Work

cdef extern from *:
    """
    /* Under AddressSanitizer every block is its own malloc, so that overruns are seen. */
    #ifdef __SANITIZE_ADDRESS__
    #define ISOHASH_CHUNK_BYTES 0
    #else
    #define ISOHASH_CHUNK_BYTES 65536
    #endif
    """
    const size_t CHUNK_BYTES "ISOHASH_CHUNK_BYTES"

cdef struct Chunk:
    Chunk* previous
    double alignment

cdef struct Vector:
    Indices items        # moves when the vector grows
    Work length
    Work capacity
    Vector* previous     # the arena's list of vectors

# A copy of an Arena is a mark: `release` frees all that was made after the copy.
cdef struct Arena:
    Chunk* chunk
    char* free
    size_t room          # bytes left at `free`
    Vector* vectors

cdef void* allocate(Arena* arena, size_t size) except NULL nogil
cdef void release(Arena* arena, Arena mark) noexcept nogil
cdef Vector* new_vector(Arena* arena) except NULL nogil
cdef Status reserve(Vector* vector, Work extra) except -1 nogil

cdef inline Status push(Vector* vector, Index item) except -1 nogil:
    if vector.length == vector.capacity:
        reserve(vector, 1)
    vector.items[vector.length] = item
    vector.length += 1
    return 0
