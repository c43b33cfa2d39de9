from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.residual cimport Residual
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work

# The queues, the most urgent first. Some have a range, with the deepest agreement first.
cdef enum:
    EXAMINE = 0          # a paired vertex whose free neighbours may be paired
    SURE = 1             # a pair that is alone in its class
    STRONG = 23          # a pair that most paired neighbours agree on
    VOTE = 24            # a free vertex whose neighbours have not been asked
    GUESS = 25           # a pair from a larger class
    WEAK = 43            # a pair that some neighbour is for
    QUEUES = 63

cdef struct Proposals:
    Alignment* a
    Residual* r
    Vector* queue[QUEUES]    # of pairs
    Work taken[QUEUES]
    Hash waiting             # a bit for each queue that is not empty
    Indices queued           # per vertex: it waits in EXAMINE or VOTE
    Work paired
    Index eager_votes        # past so many paired neighbours, a vertex asks again only as they double
    Hashes items
    Hashes spare
    Indices votes            # all 0 between uses
    Vector* candidates

cdef Proposals* new_proposals(Residual* r) except NULL nogil
cdef Status propose(Proposals* p, Index queue, Index v, Index w) except -1 nogil
cdef Index next_proposal(Proposals* p, Index bound, Indices pair) noexcept nogil
cdef Status revisit_frontier(Proposals* p) except -1 nogil
cdef Status revisit(Proposals* p, Index v) except -1 nogil
cdef Status propose_anchors(Proposals* p, bint lone_ones) except -1 nogil
cdef bint accept(Proposals* p, Index v, Index w) except -1 nogil
cdef Status examine(Proposals* p, Index u) except -1 nogil
cdef Status vote(Proposals* p, Index v) except -1 nogil
