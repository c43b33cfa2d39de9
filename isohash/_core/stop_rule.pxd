from isohash._core.coder cimport Coder
from isohash._core.types cimport Indices, Status

cdef Status stopping_depths(Coder* coder, Indices depths) except -1 nogil
