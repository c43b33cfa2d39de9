from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Status

cdef Status find_rings(Run* run, Links* g, Index count, char* marks) except -1 nogil
