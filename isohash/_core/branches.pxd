from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.memory cimport Vector
from isohash._core.stabilisers cimport Stabilisers
from isohash._core.types cimport Index, Indices, Status, Work

# The children of one node. The cell is listed only when the first child has failed.
cdef struct Frame:
    Index cell
    Index first          # the child to try first; NONE once the cell is listed
    Work begin           # in `children`: tried from `begin`, untried from `next` up to `end`
    Work next
    Work end
    Index version        # the number of automorphisms that the list was pruned with

cdef struct Branches:
    Cursor* cursor
    Stabilisers* stabilisers
    Frame* frames        # by depth
    Vector* children
    Indices orbit        # a union-find forest over one cell, while it is pruned
    Indices taken

cdef Branches* new_branches(Cursor* cursor, Generators* group) except NULL nogil
cdef Status open_node(Branches* b, Index floor, Index cell, Index first) except -1 nogil
cdef Status limit_children(Branches* b, Indices children, Index count) except -1 nogil
cdef Index count_children(Branches* b) except -1 nogil
cdef Index next_child(Branches* b) except -1 nogil
