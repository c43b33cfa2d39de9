from isohash._core.difference.common cimport Common
from isohash._core.runtime.types cimport Status

cdef Status search_induced(Common* c) except -1 nogil
