from isohash._core.runtime.run cimport Run
from isohash._core.runtime.stages cimport Stage
from isohash._core.runtime.types cimport NONE, Index, Indices, Work
from isohash._core.subgraph.domain_search cimport DomainSearch
from isohash._core.subgraph.local_search cimport LocalSearch
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.packing cimport Packing
from isohash._core.subgraph.query cimport Constraints, Worker
from isohash._core.subgraph.strands cimport Strands

cdef enum:
    # The searches, in the order of their turns. `portfolio.py` has their table.
    PLAIN = 0
    ORDERED = 1
    PROBING = 2
    SYSTEMATIC = 3
    PACKER = 4
    LOCAL = 5
    SEARCH_COUNT = 6
    ALL_SEARCHES = NONE

# What has been brought in. A round of turns takes one step at most.
cdef enum Outfit:
    BARE
    WITH_CONSTRAINTS
    WITH_CANDIDATES
    WITH_DOMAINS
    COMPLETE

# A search's turn, as a share of the round's.
cdef struct Shares:
    Stage stage
    double usual
    double if_behind     # another search looks better placed
    double with_domains

# How far a search had come after so much of its work.
cdef struct Progress:
    Work spent
    double share

cdef struct Finding:
    Indices image
    bint is_found
    Index leader

cdef struct Portfolio:
    Worker* worker
    Run* run
    Constraints constraints
    bint listing         # every search must keep the constraints
    Outfit outfit
    bint is_running[SEARCH_COUNT]
    Strands strands      # PLAIN, ORDERED and SYSTEMATIC
    DomainSearch* probes
    Packing* packing
    LocalSearch* local
    Model* model
    Index current        # the search whose turn it is
    Index only           # the one search that is left, or ALL_SEARCHES
    Work found[SEARCH_COUNT]
    Progress now[SEARCH_COUNT]
    Progress lately[SEARCH_COUNT]  # after over half of its work so far
    Progress before[SEARCH_COUNT]  # the one that `lately` replaced
    Work turn
    Work turn_end
    Work born
    bint is_helper       # these three serve a crew,
    Indices image        # with this worker's mapping
    Finding* finding     # and what all share


cdef Portfolio* new_portfolio(Worker* worker, Constraints constraints, bint listing, Packing* packing) except NULL nogil
cdef int next_image(Portfolio* p, Indices image, bint waits_for_crew) except -1 nogil
cdef Portfolio* clone_portfolio(Portfolio* p, Run* run) except NULL nogil
cdef void keep_the_best(Portfolio* p) noexcept nogil
