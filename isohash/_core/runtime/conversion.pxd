from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Work

cdef list as_list(Indices items, Work count)
cdef bytes as_bytes(Indices items, Work count)
cdef Indices from_list(Run* run, list items, Index bound) except NULL
cdef Indices copy_list(list items, Indices out, Index bound) except NULL
cdef Indices from_bytes(Run* run, bytes data, Index bound) except NULL
