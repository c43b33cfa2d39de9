from libc.stdint cimport uint32_t

from isohash._core.runtime.bits cimport bit_count
from isohash._core.runtime.types cimport Hashes, Index, Indices

# Two loops that take eight vertices or four words a step, if the processor has AVX2. That is asked
# at run time, so one build runs everywhere.
cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__) && !defined(_MSC_VER)
    #include <immintrin.h>
    #define isohash_has_wide() __builtin_cpu_supports("avx2")
    __attribute__((target("avx2,popcnt")))
    static int isohash_select_wide(const int *row, int count, const unsigned *marks, int *places) {
        /* For each four bits: the places of those that are set, a byte each. */
        static const unsigned set[16] = {0, 0, 1, 0x100, 2, 0x200, 0x201, 0x20100,
            3, 0x300, 0x301, 0x30100, 0x302, 0x30200, 0x30201, 0x3020100};
        const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        int found = 0;
        for (int at = 0; at < count; at += 8) {
            __m256i inside = _mm256_cmpgt_epi32(_mm256_set1_epi32(count - at), lanes);
            __m256i v = _mm256_maskload_epi32(row + at, inside);
            __m256i words = _mm256_i32gather_epi32((const int *)marks, _mm256_srli_epi32(v, 5), 4);
            words = _mm256_sllv_epi32(words, _mm256_andnot_si256(v, _mm256_set1_epi32(31)));
            int hits = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_and_si256(words, inside)));
            for (int half = 0; half < 8; half += 4) {
                __m128i own = _mm_cvtepu8_epi32(_mm_cvtsi32_si128(set[hits >> half & 15]));
                own = _mm_add_epi32(own, _mm_set1_epi32(at + half));
                _mm_storeu_si128((__m128i *)(places + found), own);
                found += __builtin_popcount(hits >> half & 15);
            }
        }
        return found;
    }
    __attribute__((target("avx2")))
    static int isohash_common_wide(const void *a, const void *b, int blocks) {
        const __m256i low = _mm256_set1_epi8(15), counts = _mm256_broadcastsi128_si256(
            _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        __m256i sums = _mm256_setzero_si256();
        for (int i = 0; i < blocks; i++) {
            __m256i both = _mm256_and_si256(_mm256_loadu_si256((const __m256i *)a + i),
                _mm256_loadu_si256((const __m256i *)b + i));
            __m256i bytes = _mm256_add_epi8(_mm256_shuffle_epi8(counts, both & low),
                _mm256_shuffle_epi8(counts, _mm256_srli_epi16(both, 4) & low));
            sums += _mm256_sad_epu8(bytes, _mm256_setzero_si256());
        }
        return (int)(sums[0] + sums[1] + sums[2] + sums[3]);
    }
    #else
    #define isohash_has_wide() 0
    #define isohash_select_wide(row, count, marks, places) 0
    #define isohash_common_wide(a, b, blocks) 0
    #endif
    """
    bint has_wide "isohash_has_wide" () noexcept nogil
    Index select_wide "isohash_select_wide" (Indices row, Index count, uint32_t* marks, Indices places) noexcept nogil
    Index common_wide "isohash_common_wide" (Hashes a, Hashes b, Index blocks) noexcept nogil

ctypedef uint32_t* Marks     # a set of vertices, 32 to a word

cdef enum:
    SPARE_PLACES = 8         # `select_marked` may write so far past its last place

cdef inline Index mark_words(Index count) noexcept nogil:
    return (count >> 5) + 1

cdef inline void set_marks(Marks marks, Indices vertices, Index count) noexcept nogil:
    cdef Index i
    for i in range(count):
        marks[vertices[i] >> 5] |= <uint32_t>1 << (vertices[i] & 31)

cdef inline void clear_marks(Marks marks, Indices vertices, Index count) noexcept nogil:
    """These must be all that are marked."""
    cdef Index i
    for i in range(count):
        marks[vertices[i] >> 5] = 0

cdef inline Index select_marked(bint wide, Indices row, Index count, Marks marks, Indices places) noexcept nogil:
    """List the places in the row whose vertices are marked, and count them."""
    cdef Index i, found = 0
    if wide and count > 4:
        return select_wide(row, count, marks, places)
    for i in range(count):
        places[found] = i
        found += marks[row[i] >> 5] >> (row[i] & 31) & 1
    return found

cdef inline Index count_common(bint wide, Hashes a, Hashes b, Index words) noexcept nogil:
    cdef Index i, done = 0, count = 0
    if wide and words >= 4:
        done, count = words & ~3, common_wide(a, b, words >> 2)
    for i in range(done, words):
        count += <Index>bit_count(a[i] & b[i])
    return count
