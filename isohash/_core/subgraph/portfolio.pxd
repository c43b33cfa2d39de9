from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Index, Indices, Work
from isohash._core.subgraph.backtracking cimport Backtracking
from isohash._core.subgraph.domain_search cimport DomainSearch
from isohash._core.subgraph.local_search cimport LocalSearch
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.packing cimport Packing
from isohash._core.subgraph.query cimport Constraints, Query

cdef enum:
    # The searches, in the order of their turns.
    FIRST = 0            # backtracking, from the start
    FILTERED = 1         # backtracking, in an order that knows the candidates
    PROBE = 2
    SYSTEMATIC = 3
    PACKING = 4
    LOCAL = 5
    SEARCHES = 6

# How far a search had come after so much of its work.
cdef struct Progress:
    Work spent
    double share

cdef struct Portfolio:
    Query* q
    Constraints constraints
    bint listing         # every search must keep the constraints
    Backtracking* backtracking[2]
    DomainSearch* by_domains[2]
    Packing* packing     # or NULL
    LocalSearch* local   # or NULL
    Model* model
    Index stage          # how much has been brought in
    Index current        # the search whose turn it is
    Index only           # the one search that is left, or NONE
    Work found[SEARCHES]
    Progress now[SEARCHES]
    Progress lately[SEARCHES]  # after over half of its work so far
    Progress before[SEARCHES]  # the one that `lately` replaced
    Work turn
    Work turn_end
    Work born

cdef Work first_turn(Query* q) noexcept nogil
cdef Portfolio* new_portfolio(Query* q, Constraints constraints, bint listing, Packing* packing) except NULL nogil
cdef bint next_image(Portfolio* p, Indices image) except -1 nogil
cdef void keep_the_best(Portfolio* p) noexcept nogil
cdef Natural* count_images(Query* q, Constraints constraints) except NULL nogil
