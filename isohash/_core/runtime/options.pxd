from isohash._core.runtime.stages cimport Stage
from isohash._core.runtime.types cimport Hash

cimport cython


@cython.final
cdef class Options:
    cdef readonly object node_label
    cdef readonly object edge_label
    cdef readonly object node_match
    cdef readonly object edge_match
    cdef readonly object fixed
    cdef readonly object timeout
    cdef readonly bint induced
    cdef readonly bint distinct
    cdef readonly bint connected
    cdef readonly bint exact
    cdef readonly object costs
    cdef readonly object limit
    cdef readonly object hint
    cdef readonly object effort
    cdef readonly int workers
    cdef readonly tuple closed
    cdef readonly tuple shared
    cdef readonly bint whole_rings
    cdef readonly object at_least
    cdef readonly object cost
    cdef readonly bint as_networkx
    cdef readonly bint host_first
    cdef readonly Hash given     # a bit for each `Option` that is not at its default

    cdef bint allows(self, Stage stage, bint by_default) noexcept
