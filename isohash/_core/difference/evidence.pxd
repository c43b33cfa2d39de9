from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.residual cimport Residual
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Indices

cdef struct Evidence:
    Alignment* a         # the mapping that is judged
    Alignment sure       # its pairs that rest on evidence; all other vertices are FREE
    Residual* r          # of those others
    Vector* waiting      # vertices of ours with a new sure neighbour
    Indices votes        # all 0 between uses
    Vector* rivals

cdef Indices sure_mates(Alignment* a) except NULL nogil
