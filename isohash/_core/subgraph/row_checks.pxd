from isohash._core.runtime.types cimport Index
from isohash._core.subgraph.placed cimport Placement

cdef bint rows_fit(Placement* p, Index row, Index member) except -1 nogil
cdef bint adds_no_row(Placement* p, Index u, Index v) except -1 nogil
cdef bint holds_no_other_row(Placement* p) except -1 nogil
