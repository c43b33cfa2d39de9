from isohash._core.runtime.run cimport Run, random_below, zeroed
from isohash._core.runtime.types cimport Index, Work

# Rows of floats for the soft assignment, in loops that the compiler turns into vector code.

cdef extern from *:
    """
    #include <stdint.h>
    #include <string.h>
    /* Exact at the powers of two, straight between them, and inverses of each other. */
    static inline float isohash_rough_log2(float x) {
        int32_t bits;
        memcpy(&bits, &x, 4);
        return (float)(bits - (127 << 23)) * (1.0f / (1 << 23));
    }
    /* For x below 128. It gives 2^-40 at least, since denormal numbers are slow. */
    static inline float isohash_rough_exp2(float x) {
        float above = x + 40, size;
        int32_t bits;
        memcpy(&bits, &above, 4);
        bits &= ~(bits >> 31);
        memcpy(&above, &bits, 4);
        bits = (int32_t)(above * (1 << 23)) + (87 << 23);
        memcpy(&size, &bits, 4);
        return size;
    }
    """
    float rough_log2 "isohash_rough_log2" (float x) noexcept nogil
    float rough_exp2 "isohash_rough_exp2" (float x) noexcept nogil

ctypedef float* Floats

cdef enum:
    BLOCK = 16           # each row's length is a multiple of it

cdef inline Floats floats(Run* run, Work count) except NULL nogil:
    return <Floats>zeroed(run, count * sizeof(float))

cdef inline double about_one(Run* run) noexcept nogil:
    return 0.75 + random_below(run, 512) / 1024.0

cdef inline void add_row(Floats total, Floats row, float factor, Index width) noexcept nogil:
    cdef Index j
    for j in range(width):
        total[j] += factor * row[j]

cdef inline float row_product(Floats a, Floats b, Index width) noexcept nogil:
    cdef float sums[BLOCK]
    cdef Index j, k
    for k in range(BLOCK):
        sums[k] = 0
    for j in range(width // BLOCK):
        for k in range(BLOCK):
            sums[k] += a[k] * b[k]
        a += BLOCK
        b += BLOCK
    for k in range(1, BLOCK):
        sums[0] += sums[k]
    return sums[0]

cdef inline float row_maximum(Floats row, Index width) noexcept nogil:
    cdef float most[BLOCK]
    cdef Index j, k
    for k in range(BLOCK):
        most[k] = row[k]
    for j in range(width // BLOCK):
        for k in range(BLOCK):
            most[k] = row[k] if row[k] > most[k] else most[k]
        row += BLOCK
    for k in range(1, BLOCK):
        most[0] = most[k] if most[k] > most[0] else most[0]
    return most[0]
