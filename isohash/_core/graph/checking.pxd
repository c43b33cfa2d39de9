from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hashes, Index, Indices, Work

cdef struct Checker:
    Run* run
    Adjacency* source
    Adjacency* target
    Indices image        # the mapping under test, a permutation; the identity at first
    Indices arc_to       # simple graphs: per target vertex, the last arc seen that ends there,
                         # or that arc's tail if neither graph has kinds
    Indices balance      # others with few kinds: per target vertex and kind, 0 between checks
    Work kinds           # above every kind
    Hashes rows          # the rest: room for two rows and a spare
    Index row_size

cdef Checker* new_checker(Run* run, Adjacency* source, Adjacency* target) except NULL nogil
cdef bint maps_all(Checker* checker) except -1 nogil
cdef bint maps_some(Checker* checker, Indices vertices, Index count) except -1 nogil
cdef bint maps_orders(Checker* checker, Indices source_order, Indices target_order) except -1 nogil
