from isohash._core.difference.edit_bound cimport EditSearch
from isohash._core.runtime.types cimport Index

cdef double look_ahead(EditSearch* s, Index size) except? -1 nogil
