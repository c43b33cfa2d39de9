from isohash._core.runtime.types cimport Status
from isohash._core.subgraph.placed cimport Placement

cdef Status table_node_values(Placement* p, list values) except -1
cdef Status table_node_function(Placement* p, object cost) except -1
cdef Status table_edge_values(Placement* p, object edges) except -1
cdef Status table_edge_function(Placement* p, object cost) except -1
