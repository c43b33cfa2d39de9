from isohash._core.runtime.types cimport Index, Indices, Status, Work

cdef extern from *:
    """
    /* Under AddressSanitizer every block is its own malloc, so that overruns are seen. */
    #ifdef __SANITIZE_ADDRESS__
    #define ISOHASH_CHUNK_BYTES 0
    #else
    #define ISOHASH_CHUNK_BYTES 65536
    #endif
    /* Two hints that change nothing but speed, on graphs that outgrow the cache. */
    #if defined(__GNUC__)
    /* The empty statement keeps GCC from dropping a function that only prefetches. */
    #define isohash_prefetch(p) ({ __asm__ volatile(""); __builtin_prefetch(p); })
    #else
    #define isohash_prefetch(p) ((void)(p))
    #endif
    #if defined(__linux__)
    #include <sys/mman.h>
    #endif
    static inline void isohash_ask_huge_pages(void *block, size_t size) {
    #if defined(MADV_HUGEPAGE)
        /* Whole pages, since realloc can only move a mapping that is in one piece. */
        size_t before = (size_t)block % 4096;
        if (size >= 1 << 21) madvise((char *)block - before, before + size, MADV_HUGEPAGE);
    #else
        (void)block; (void)size;
    #endif
    }
    """
    void prefetch "isohash_prefetch" (const void* address) noexcept nogil
    void ask_huge_pages "isohash_ask_huge_pages" (void* block, size_t size) noexcept nogil
    const size_t CHUNK_BYTES "ISOHASH_CHUNK_BYTES"

cdef struct Chunk:
    Chunk* next
    size_t room          # the bytes that follow this header

cdef struct Vector:
    Indices items        # moves when the vector grows
    Work length
    Work capacity
    Vector* previous     # the arena's list of vectors

# A copy of an Arena is a mark: `release` frees all that was made after the copy.
cdef struct Arena:
    Chunk* first
    Chunk* chunk         # the one in use; any later ones are spare
    char* free
    size_t room          # bytes left at `free`
    Vector* vectors

cdef Status open_arena(Arena* arena) except -1 nogil
cdef void close_arena(Arena* arena) noexcept nogil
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
