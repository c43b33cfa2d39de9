from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.hunt cimport Hunt
from isohash._core.memory cimport Vector
from isohash._core.orbits cimport Orbits
from isohash._core.route cimport Route
from isohash._core.types cimport Index, Indices, Work

cdef struct Ascent:
    Hunt* hunt
    Index level          # the route's node being worked on; -1 when the group is complete
    Index candidate      # the child being hunted, or NONE
    Vector* candidates   # the rest of the level's cell, once it is listed
    bint listed
    Indices level_of     # per vertex: its depth on the route, or the route's length
    Index seen           # how many of the shared generators have been looked at
    Vector* waiting      # those of them that move the route above `level`
    Orbits* orbits       # of `strong`
    Generators* strong   # those from level i on generate the stabiliser of the route down to i
    Vector* strong_levels
    Indices orbit_size   # per finished level; the group's order is their product
    bint homogeneous     # each finished level's cell is one orbit

cdef Ascent* new_ascent(Cursor* cursor, Route* route, Generators* group) except NULL nogil
cdef Ascent* new_census_ascent(Cursor* cursor, Route* route, Generators* group) except NULL nogil
cdef bint climb(Ascent* a, Work allowance) except -1 nogil
