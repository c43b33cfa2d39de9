from isohash._core.runtime.types cimport Indices, Work
from isohash._core.subgraph.query cimport Worker

cdef Work count_nearby(Worker* worker, Indices image, Work enough) except -1 nogil
