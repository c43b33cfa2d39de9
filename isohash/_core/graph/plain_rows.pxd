from isohash._core.graph.dicts cimport PyObject

from isohash._core.graph.node_index cimport NodeIndex
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index

cdef enum:
    ROWS = 32        # in a batch
    ENTRIES = 256    # gathered at a time

cdef struct PlainRows:
    Run* run
    Index n
    NodeIndex index
    bint directed
    bint bundled         # a row's values are dicts, with an item for each parallel edge
    bint simple          # the edges read are known to make a simple graph
    Vector* ends

# Borrowed references.
cdef struct Entries:
    Index count
    Index owners[ENTRIES]
    PyObject* keys[ENTRIES]
    PyObject* values[ENTRIES]

cdef bint read_plain_rows(PlainRows* plain, dict rows, list data) except -1
