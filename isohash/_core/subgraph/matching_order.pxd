from isohash._core.runtime.types cimport NONE, Hashes, Index, Indices
from isohash._core.subgraph.query cimport Query, Worker

cdef struct Ordering:
    Worker* worker
    Query* q             # the worker's
    bint from_ends       # start each part at its lowest degree, and take leaves at once
    Hashes heap
    Index heap_size
    Hashes priority      # per vertex: its entry in the heap that is not stale; 0 once it is placed
    Indices placed       # per vertex: its neighbours that are placed,
    Indices waiting      # those that are not but have a placed neighbour,
    Indices narrow       # those that are placed and whose images are no hubs,
    Indices distance     # and its distance from the start

cdef Indices matching_order(Worker* worker, bint from_ends) except NULL nogil

cdef inline bint is_pinned(Query* q, Index u) noexcept nogil:
    return q.pinned != NULL and q.pinned[u] != NONE
