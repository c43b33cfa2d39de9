from isohash._core.motifs.census cimport Census
from isohash._core.runtime.types cimport Index, Status, Work

cdef Status count_pairs(Census* c, Index code, Index begin, Index end) except -1 nogil
cdef Status credit_pairs(Census* c, Index code, Index begin, Index end) except -1 nogil
cdef Work twice_counted(Census* c, Work entry) noexcept nogil
