from isohash._core.cursor cimport Cursor
from isohash._core.partition cimport Partition
from isohash._core.trace cimport Record
from isohash._core.types cimport Index, Indices, Status, Work

# How a route picks its cells. Any positive number is the work that trials may take at each node.
cdef enum:
    FIRST_OPEN = -1
    MOST_JOINED = 0

# One path from the root to a leaf, which other paths are compared with.
cdef struct Route:
    Record record
    Index depth
    Indices path
    Indices cell         # per depth: the target cell, and its size
    Indices cell_size
    Indices leaf         # the order of the vertices at the end
    Work cost            # the work of following it once
    double bits          # log2 of the product of the cell sizes: the unpruned tree's leaves

cdef Route* new_route(Partition* root) except NULL nogil
cdef Status lay_route(Route* route, Cursor* cursor, Work rule) except -1 nogil
cdef Index cell_on_route(Route* route, Cursor* cursor) noexcept nogil
