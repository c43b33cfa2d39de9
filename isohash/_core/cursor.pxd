from isohash._core.adjacency cimport Adjacency
from isohash._core.partition cimport Partition
from isohash._core.run cimport Run
from isohash._core.trace cimport Record, Trace
from isohash._core.types cimport Hash, Index, Indices, Status

# What it takes to come back to a node on the current path.
cdef struct Node:
    Hash history
    Index cell_count
    Index steps          # the length of the trace down to here
    Index settled        # the positions before this one hold singletons
    Index target_start   # where the cell of the vertex chosen here starts

cdef struct Cursor:
    Run* run
    Adjacency* graph
    Partition* p
    Trace trace
    Index depth
    Indices path         # the vertices individualised so far
    Node* nodes          # from the root to `depth`

cdef Cursor* new_cursor(Partition* p, Adjacency* graph, Record* record) except NULL nogil
cdef int descend(Cursor* cursor, Index v, int mode) except -1 nogil
cdef Status ascend(Cursor* cursor, Index depth) except -1 nogil
cdef Hash node_hash(Cursor* cursor) except? 1 nogil
