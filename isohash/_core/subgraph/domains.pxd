from isohash._core.runtime.bits cimport has_bit, lowest_bit
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport NONE, Hash, Hashes, Index, Indices, Status, Work
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.single_rows cimport SingleRows

# A pattern vertex's possible images. The words outside `begin` to `end` count as 0, and `size`
# counts the bits in the others. They are among those of the model's domain.
cdef struct Domain:
    Hashes bits
    Index size
    Index begin
    Index end

cdef struct Domains:
    Model* m
    bint ordered         # whether the constraints on the order of images apply
    Domain* of
    Vector* trail        # old words, begin, end, size and owner; or a dropped value and ~owner
    Index wiped_out      # the vertex whose domain was emptied last
    SingleRows* single   # NULL if the model has matrices
    Hashes* layers       # its own, or the model's
    Hashes mask          # scratch rows
    Hashes hall
    Hashes sorting
    Indices places

cdef Domains* new_domains(Model* m, bint ordered) except NULL nogil
cdef Status drop_value(Domains* d, Index u, Index v) except -1 nogil
cdef Status keep_value(Domains* d, Index u, Index v) except -1 nogil
cdef bint assign(Domains* d, Index u, Index v, Indices others, Index count) except -1 nogil
cdef bint all_can_differ(Domains* d, Indices vertices, Index count) except -1 nogil
cdef void restore(Domains* d, Work mark) noexcept nogil

cdef inline bint holds(Domain* domain, Index v) noexcept nogil:
    return domain.begin <= v >> 6 < domain.end and has_bit(domain.bits, v)

cdef inline Index next_value(Domain* domain, Index least) noexcept nogil:
    """The lowest from `least` on, or NONE."""
    cdef Index word
    cdef Hash bits
    for word in range(max(domain.begin, least >> 6), domain.end):
        bits = domain.bits[word]
        if word == least >> 6:
            bits &= ~<Hash>0 << (least & 63)
        if bits:
            return 64 * word + lowest_bit(bits)
    return NONE
