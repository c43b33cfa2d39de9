from isohash._core.runtime.call cimport Call
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Status
from isohash._core.subgraph.index cimport SubgraphIndex
from isohash._core.subgraph.query cimport Constraints, Query, Worker

cdef bint passes_screen(SubgraphIndex pattern, SubgraphIndex host) noexcept
cdef Status number_host_labels(SubgraphIndex host) except -1
cdef bint set_up_query(Query* q, Call call, SubgraphIndex pattern, SubgraphIndex host) except -1
cdef Status add_pins(Query* q, Run* run, dict pins) except -1
cdef Status add_predicates(Query* q, Call call, object ours, object theirs, object rules) except -1
cdef Constraints constraints_of(Worker* worker, object floors, object twins) except *
