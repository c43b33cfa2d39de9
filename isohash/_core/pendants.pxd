from isohash._core.folding cimport Folding
from isohash._core.types cimport Status

cdef Status fold_pendants(Folding* f) except -1 nogil
