from isohash._core.runtime.types cimport Status, Work
from isohash._core.subgraph.model cimport Model

cdef Status drop_crowded(Model* m, Work until) except -1 nogil
