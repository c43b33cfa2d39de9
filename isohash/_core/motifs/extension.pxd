from isohash._core.motifs.census cimport Census
from isohash._core.runtime.types cimport Index, Status

cdef Status count_from_roots(Census* c, Index begin, Index end) except -1 nogil
