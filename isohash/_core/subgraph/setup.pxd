from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Status
from isohash._core.subgraph.links cimport SubgraphIndex, Links
from isohash._core.subgraph.query cimport Constraints, Query

cdef bint passes_screen(Links* pattern, Links* host) noexcept
cdef bint set_up_query(Query* q, Run* run, SubgraphIndex pattern, SubgraphIndex host, bint induced) except -1
cdef Status add_pins(Query* q, dict pins) except -1
cdef Status add_predicates(Query* q, object ours, object theirs, object rules, bint host_first) except -1
cdef Constraints constraints_of(Query* q, object floors, object twins) except *
