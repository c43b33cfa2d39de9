from isohash._core.runtime.run cimport Run, spend, zeroed
from isohash._core.runtime.types cimport Hash, Hashes, Index, Work

# Sets of small integers, 64 to a word.

cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static __inline int isohash_lowest_bit(unsigned __int64 x) {
        unsigned long place;
        _BitScanForward64(&place, x);
        return (int)place;
    }
    #else
    #define isohash_lowest_bit __builtin_ctzll
    #endif
    static CYTHON_INLINE unsigned long long isohash_bit_count(unsigned long long x) {
    #if defined(__GNUC__) && (defined(__POPCNT__) || defined(__aarch64__))
        return __builtin_popcountll(x);
    #else
    #if defined(__GNUC__) && defined(__x86_64__) && defined(__linux__)
        if (__builtin_cpu_supports("popcnt")) {
            __asm__ __volatile__("popcnt %0, %0" : "+r"(x) : : "cc");
            return x;
        }
    #endif
        x -= (x >> 1) & 0x5555555555555555ULL;
        x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL);
        return (((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56;
    #endif
    }
    """
    Hash bit_count "isohash_bit_count" (Hash x) noexcept nogil
    # The word must not be 0.
    Index lowest_bit "isohash_lowest_bit" (Hash x) noexcept nogil

cdef inline Index words_for(Index count) noexcept nogil:
    return (count + 63) >> 6

cdef inline bint has_bit(Hashes bits, Index i) noexcept nogil:
    return (bits[i >> 6] >> (i & 63)) & 1

cdef inline void flip_bit(Hashes bits, Index i) noexcept nogil:
    bits[i >> 6] ^= <Hash>1 << (i & 63)

cdef inline Index count_bits(Hashes bits, Index begin, Index end) noexcept nogil:
    cdef Index i, count = 0
    for i in range(begin, end):
        count += <Index>bit_count(bits[i])
    return count

cdef inline Hashes empty_sets(Run* run, Work count, Index words) except NULL nogil:
    spend(run, count * words >> 2)
    return <Hashes>zeroed(run, count * words * sizeof(Hash))
