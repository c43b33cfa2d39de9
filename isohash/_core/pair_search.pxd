from isohash._core.ascent cimport Ascent
from isohash._core.checking cimport Checker
from isohash._core.cursor cimport Cursor
from isohash._core.dive cimport Side
from isohash._core.generators cimport Generators
from isohash._core.hunt cimport Hunt
from isohash._core.route cimport Route
from isohash._core.run cimport Run
from isohash._core.types cimport Indices, Work
from isohash._core.walks cimport Walks

cdef struct PairSearch:
    Run* run
    Side source
    Side target
    Generators* source_group
    Generators* target_group
    bint swapped         # the source is the caller's target
    Route* route         # in the source
    Hunt* hunt           # in the target; it alone can prove a "no"
    Work hunt_work
    Ascent* census       # of the source, along `route`; NULL until the helpers start
    Ascent* symmetry     # of the target
    Walks* walks
    Cursor* planner      # lays trial routes in the source
    Route* trial
    Checker* finder      # holds the mapping, once one is found

cdef bint search_pair(Side source, Side target, Indices image) except -1 nogil
