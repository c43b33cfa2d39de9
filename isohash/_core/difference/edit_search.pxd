from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.symmetry cimport Symmetry
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Index, Indices, Status, Work

cdef bint search_edits(
    Alignment* a, Indices vertices, Index count, Symmetry* symmetry, double limit, Work allowance, bint may_share
) except -1 nogil
cdef Status list_edits(Alignment* a, Indices vertices, Index count, Vector* listed, Work wanted) except -1 nogil
