from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hashes, Index, Indices, Status, Work
from isohash._core.subgraph.forest cimport Forest
from isohash._core.subgraph.placed cimport Placement
from isohash._core.subgraph.query cimport Constraints
from isohash._core.subgraph.template cimport Template
from isohash._core.subgraph.tethers cimport Ball

cdef struct Offer:
    Index image
    double spent         # the cost of the placed vertices, with this one
    double pending[2]    # and the least for all the others, by each forest
    double bound

# One vertex's candidates.
cdef struct Offers:
    Offer* offers
    Hashes ranked        # their places, by rising bound
    Index capacity
    Index count
    Index next

# The best mapping so far, which outlives a time-out.
cdef struct Incumbent:
    Indices image
    double cost          # INFINITY while there is none

cdef struct CheapestSearch:
    Placement p
    Forest* forests[2]   # the second has tolls, and comes only once the search has taken long
    Index forest_count
    Indices root         # per pattern vertex: that of its tree
    Indices tether       # and its distance from it
    Ball** balls         # per root whose part has a cycle: around its image; else NULL
    Offers* levels
    Incumbent* best
    double hope          # the ceiling of this turn, unless the best is lower
    double ceiling       # only a bound below it is of interest
    Offer* start         # these two are the turn's
    Work turn
    Work until
    Vector* job          # the images of the first vertices in the order
    bint has_job

cdef Status search_cheapest(Run* run, Template* t, Constraints constraints, Incumbent* best) except -1 nogil
