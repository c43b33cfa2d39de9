cimport cython

from isohash._core.graph.incidence cimport Incidence
from isohash._core.graph.links cimport Links
from isohash._core.graph.numbering cimport Numbering
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash
from isohash._core.subgraph.signatures cimport SCREEN_WORDS, Signature


@cython.final
cdef class SubgraphIndex:
    cdef Links links
    cdef Signature* signatures       # per vertex; NULL if some label has no hash of its content
    cdef Hash screen[SCREEN_WORDS]   # a bit for each labelled walk of up to two arcs
    cdef bint has_wildcards # among its keys, which two graphs that were read together share
    cdef Hash hub_colours            # a bit for each colour, modulo 64, whose links mostly lead from hubs
    cdef void* memory                # one block for all the arrays, since many graphs are tiny
    cdef Incidence incidence
    cdef object node_keys
    cdef object edge_keys
    cdef Numbering node_numbering    # made when the graph first hosts a pattern with other keys
    cdef Numbering edge_numbering
    cdef object labelling            # these two are set by the first `occurs_at_once`
    cdef bint serves_all_roles
    cdef bytearray stars             # see `Template`; made when it first hosts one


cdef SubgraphIndex new_index(Run* run, Incidence incidence, object node_keys, object edge_keys)
cdef bint is_wild(object key) except -1
cdef bint any_is_wild(object keys) except -1
