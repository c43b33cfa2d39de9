from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices

# Writes to scattered places. They read four places ahead, because a read may have to wait
# for the addresses of all earlier writes.

cdef inline void fill_at(Indices target, Indices places, Index size, Index value) noexcept nogil:
    cdef Index a, b, c, d
    while size >= 4:
        a, b, c, d = places[0], places[1], places[2], places[3]
        target[a] = target[b] = target[c] = target[d] = value
        places += 4
        size -= 4
    while size:
        size -= 1
        target[places[size]] = value

cdef inline void count_at(Indices count, Indices places, Index size) noexcept nogil:
    cdef Index a, b, c, d
    while size >= 4:
        a, b, c, d = places[0], places[1], places[2], places[3]
        count[a] += 1
        count[b] += 1
        count[c] += 1
        count[d] += 1
        places += 4
        size -= 4
    while size:
        size -= 1
        count[places[size]] += 1

cdef inline void set_bit_at(Hashes words, Indices places, Index size, int bit) noexcept nogil:
    cdef Hash mask = <Hash>1 << bit
    cdef Index a, b, c, d
    while size >= 4:
        a, b, c, d = places[0], places[1], places[2], places[3]
        words[a] |= mask
        words[b] |= mask
        words[c] |= mask
        words[d] |= mask
        places += 4
        size -= 4
    while size:
        size -= 1
        words[places[size]] |= mask

cdef inline void add_at(Hashes sums, Indices places, Index size, Hashes terms) noexcept nogil:
    cdef Index a, b, c, d
    while size >= 4:
        a, b, c, d = places[0], places[1], places[2], places[3]
        sums[a] += terms[0]
        sums[b] += terms[1]
        sums[c] += terms[2]
        sums[d] += terms[3]
        places += 4
        terms += 4
        size -= 4
    while size:
        size -= 1
        sums[places[size]] += terms[size]
