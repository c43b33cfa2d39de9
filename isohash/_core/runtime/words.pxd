from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

cdef int compare_words(Indices a, Work a_length, Indices b, Work b_length) noexcept nogil
cdef Status rank_words(Run* run, Indices words, Work* bounds, Index count, Indices order, Indices rank) except -1 nogil
