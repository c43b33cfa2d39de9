from isohash._core.adjacency cimport Adjacency
from isohash._core.cursor cimport Cursor
from isohash._core.partition cimport Partition
from isohash._core.types cimport Indices

cdef struct Side:
    Adjacency* graph
    Partition* root

cdef bint roots_agree(Side source, Side target) noexcept nogil
cdef Cursor* fresh_cursor(Side side) except NULL nogil
cdef int dive(Side source, Side target, Indices image) except -1 nogil
