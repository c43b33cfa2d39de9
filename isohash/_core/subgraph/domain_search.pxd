from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Index, Indices, Status, Work
from isohash._core.subgraph.domains cimport Domains
from isohash._core.subgraph.model cimport Model

cdef enum:
    # How a restart rates the values.
    MOST_CHOICE_LEFT = 0
    AT_RANDOM = 1
    LOWEST_DEGREE = 2
    CORNERS_FIRST = 3    # as a long path must
    VIEWS = 4

# A choice of image for the vertex at the same place in `vertices`.
cdef struct Choice:
    Index value
    Index refuted        # the values before it
    Work mark            # the trail's length before it

cdef struct DomainSearch:
    Domains* domains
    Indices vertices     # the matched ones first
    Choice* choices
    Indices taken_at     # per kept vertex: the depth at which it was last chosen
    Index depth          # below `floor` at the end
    Index floor          # the other values of the choices before it have been given away
    bint chosen          # whether the vertex at `depth` has been picked
    double* weights      # per vertex: more for those that dead ends were met at
    bint restarts        # a probe: it starts again and again, at random, and proves nothing
    Index view
    Index deepest        # in this restart
    double reach[VIEWS]  # per view: a running mean of how deep it gets
    Work restart_count
    Work failures_left
    Work hall_credit     # the tests of all-different that its latest successes have earned

cdef DomainSearch* new_domain_search(Model* m, bint ordered, bint restarts) except NULL nogil
cdef double give_other_values(DomainSearch* s, Index track, Vector* job, double weight) except? -1 nogil
cdef Status resume_domain_search(DomainSearch* s, Vector* job) except -1 nogil
cdef double share_refuted(DomainSearch* s) noexcept nogil
cdef int search_domains(DomainSearch* s, Work until, Indices image) except -1 nogil
