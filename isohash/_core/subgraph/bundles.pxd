from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status
from isohash._core.subgraph.template cimport Template

# The edges of one host link.
cdef struct Bundle:
    Index link
    Indices kinds
    Index count
    bint is_loop

cdef Status list_link(Template* t, Index link, Vector* edges) except -1 nogil
cdef double bundle_cost(Run* run, Template* t, Vector* edges, Index link) except? -1 nogil
