from isohash._core.runtime.run cimport Run
from isohash._core.subgraph.index cimport SubgraphIndex
from isohash._core.subgraph.template cimport Template

cdef bint set_up_template(Template* t, Run* run, SubgraphIndex pattern, SubgraphIndex host) except -1
