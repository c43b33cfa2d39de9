from isohash._core.branches cimport Branches
from isohash._core.checking cimport Checker
from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.route cimport Route
from isohash._core.sparse cimport Guess
from isohash._core.table cimport Table
from isohash._core.types cimport Index, Status, Work

cdef enum:
    PAUSED = 0
    FOUND = 1
    EXHAUSTED = 2

# The dead ends below the route's own nodes. A node that is equivalent to the route's node at its
# depth has the same dead ends, so one that is not in the census condemns whole subtrees.
cdef struct Census:
    Table* deepest       # a dead end's hash -> the depth of the deepest route node above it
    Index level          # complete below the route's node at this depth

cdef struct Hunt:
    Cursor* cursor
    Route* route
    Branches* branches
    Generators* group    # of the cursor's graph
    Index floor          # the depth where the hunt starts and ends
    Checker* checker     # when the route is in another graph; it holds the mapping found
    Guess* guess         # when the route is in this graph; `group` takes what is found
    Census* census       # or NULL
    bint takes_census    # fill the census, instead of consulting it
    Index credit         # consulting costs a full refinement, so it must keep paying

cdef Hunt* new_hunt(Cursor* cursor, Route* route, Generators* group) except NULL nogil
cdef bint open_on_route(Hunt* h) except -1 nogil
cdef double share_done(Hunt* h) noexcept nogil
cdef int hunt(Hunt* h, Work until) except -1 nogil
