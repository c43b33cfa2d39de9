from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Index, Indices, Status, Work
from isohash._core.subgraph.conflicts cimport Conflicts
from isohash._core.subgraph.placed cimport Placement
from isohash._core.subgraph.query cimport Constraints
from isohash._core.subgraph.template cimport Template

# The host vertices that one of the pattern's may go on, in rising order.
cdef struct Choices:
    Indices vertices     # NULL for all of them
    Index next
    Index end
    Index extra          # a neighbour's image that it may share, tried last; or NONE

cdef struct Step:
    Index vertex
    Choices choices
    Conflicts conflicts
    Index trail_length
    Index begin          # where its choices started

cdef struct TemplateSearch:
    Placement p
    Step* steps
    Index depth          # the step being tried; -1 at the end
    Indices anchor       # per pattern vertex: its placed neighbour with the shortest row, or NONE
    Indices urgency      # of placing it next; the least goes first
    Indices later_twins
    Vector* trail        # a vertex, and its former anchor and urgency
    Vector* job          # the images of the first steps, and the start and end of the next one's choices

cdef Choices choices_for(Placement* p, Index u, Index anchor) noexcept nogil
cdef TemplateSearch* new_template_search(Run* run, Template* t, Constraints constraints) except NULL nogil
cdef int place_template(TemplateSearch* s, Work until, Indices image) except -1 nogil
cdef double share_placed(TemplateSearch* s) noexcept nogil
cdef bint halve_template_search(TemplateSearch* s, Vector* job) except -1 nogil
cdef Status resume_template_search(TemplateSearch* s, Vector* job) except -1 nogil

cdef inline Index next_choice(Choices* c) noexcept nogil:
    cdef Index v = c.extra
    if c.next < c.end:
        c.next += 1
        return c.next - 1 if c.vertices == NULL else c.vertices[c.next - 1]
    c.extra = NONE
    return v
