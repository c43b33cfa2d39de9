from isohash._core.branches cimport Branches
from isohash._core.checking cimport Checker
from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.memory cimport Vector
from isohash._core.route cimport Route
from isohash._core.types cimport Index, Indices, Work

cdef struct BestLeaf:
    Cursor* cursor
    Branches* branches
    Generators* group
    Route* best          # its record is the least trace so far
    bint has_leaf        # `best.path` and `best.leaf` belong to that trace
    Checker* checker
    Indices everyone     # the identity, as a support
    Vector* survivors
    Vector* certificate  # of the best leaf; empty until it is needed
    Vector* rival

cdef BestLeaf* new_best_leaf(Cursor* cursor, Generators* group) except NULL nogil
cdef bint seek_best_leaf(BestLeaf* s, Work allowance) except -1 nogil
