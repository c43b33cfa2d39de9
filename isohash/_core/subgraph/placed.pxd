from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices
from isohash._core.subgraph.conflicts cimport Conflicts
from isohash._core.subgraph.query cimport Constraints, Worker
from isohash._core.subgraph.template cimport Template

# A partial mapping of a template. Vertices are taken off in the opposite order.
cdef struct Placement:
    Run* run
    Template* t
    Worker worker        # for the predicates
    Constraints constraints
    Indices first_above  # per pattern vertex: one whose floor it is, or NONE
    Indices next_above   # and another with the same floor
    Indices image        # per pattern vertex, or NONE
    Indices depth_of     # per placed vertex: how many were placed before it
    Index size
    Indices owner        # per host vertex: the latest vertex on it, or NONE
    Indices beneath      # per placed vertex: the one before it on its image, or NONE
    Vector* edges        # kinds and slots of the pattern's edges that one host link must hold
    Conflicts* conflicts # it gets the depths that ruled a candidate out
