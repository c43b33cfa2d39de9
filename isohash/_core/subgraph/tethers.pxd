from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Index, Indices, Status

# The vertices near one of them. A mapping makes no distance longer, so a ring cannot stray.
cdef struct Ball:
    Indices distance     # NONE outside it
    Indices members
    Index count
    Index radius         # it holds all that are this near

cdef Ball* new_ball(Run* run, Index n) except NULL nogil
cdef Status fill_ball(Run* run, Ball* ball, Links* g, Index centre, Index most) except -1 nogil

cdef inline bint may_be_within(Ball* ball, Index v, Index distance) noexcept nogil:
    return distance > ball.radius if ball.distance[v] == NONE else ball.distance[v] <= distance
