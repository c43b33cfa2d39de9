from isohash._core.checking cimport Checker
from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.memory cimport Vector
from isohash._core.route cimport Route
from isohash._core.run cimport Run
from isohash._core.table cimport Table
from isohash._core.types cimport Index, Indices, Status, Work

cdef struct Walker:
    Cursor* cursor
    Generators* group
    Checker* checker     # from this graph to itself
    Table* leaves        # a leaf's hash -> where its path is in `paths`
    Vector* paths        # each a length, then the vertices
    Index meetings       # with its own leaves

cdef struct Walks:
    Route* guide
    Walker sides[2]
    Index side_count
    Checker* checker     # from the first graph to the second; it holds the mapping found
    Indices leaf
    Indices everyone     # the identity, as a support

cdef Walks* new_walks(Run* run, Route* guide, Index n) except NULL nogil
cdef Status add_side(Walks* walks, Cursor* cursor, Generators* group) except -1 nogil
cdef bint wander(Walks* walks, Work allowance) except -1 nogil
