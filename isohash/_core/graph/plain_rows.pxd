from cpython.ref cimport PyObject

from isohash._core.graph.dicts cimport small_int
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Index, Indices, Status

cdef enum:
    ROWS = 32        # in a batch
    ENTRIES = 256    # gathered at a time

cdef struct PlainRows:
    Run* run
    Index n
    Indices by_int       # the vertex of each small int node, or NONE
    size_t int_bound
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

cdef Status index_nodes(PlainRows* plain, Run* run, list nodes) except -1
cdef bint read_plain_rows(PlainRows* plain, dict rows, list data) except -1

cdef inline Index int_vertex(PlainRows* plain, PyObject* node) noexcept:
    cdef size_t number = <size_t>small_int(node)
    return plain.by_int[number] if number < plain.int_bound else NONE
