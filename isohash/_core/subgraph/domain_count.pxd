from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work
from isohash._core.subgraph.domains cimport Domains
from isohash._core.subgraph.model cimport Model

# The count for some vertices is a product over their parts, and that of a part is a sum over the
# images of its first vertex. The next frame counts the rest of the part under one of these.
cdef struct CountFrame:
    Indices vertices     # of the parts that are not yet in the product
    Index count
    Index part_size      # of the first of them; 0 before it has been gathered
    Index last_size      # of the last of them, if that is known
    Index image          # of the first vertex, or NONE before it has one
    Index stop           # its images from this on have been given away
    Index tried          # its images so far, of `width`
    Index width
    Work mark            # the trail's length before an image
    Natural* product
    Natural* sum         # the one after `product`
    Hash enough          # for the product to bring the count to its limit; 0 without a limit

cdef struct DomainCount:
    Domains* domains
    CountFrame* frames   # by depth
    CountFrame* frame    # the one in hand; NULL once the job is in `count`
    Hashes shared        # rows for the intersections of a few domains
    Indices vertices
    Work start           # the trail's length before any image
    Vector* placed       # the pairs of a vertex and its image under which the job counts
    Natural* count       # the jobs so far
    Hash limit           # a job may stop at any count from this on; 0 for none

cdef DomainCount* new_domain_count(Model* m, Hash limit) except NULL nogil
cdef int count_parts(DomainCount* c, Work until) except -1 nogil
cdef double share_counted(DomainCount* c) noexcept nogil
cdef bint halve_count(DomainCount* c, Vector* job) except -1 nogil
cdef Status resume_count(DomainCount* c, Vector* job) except -1 nogil
