from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Hash, Index, Indices, Work
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.query cimport Constraints, Worker
from isohash._core.subgraph.strands cimport Strands
from isohash._core.subgraph.template_search cimport TemplateSearch

cdef enum:
    # The searches that count, in the order of their turns.
    BY_PARTS = 0
    BY_ROWS = 1
    BY_LISTING = 2
    COUNTER_COUNT = 3

# What all workers have counted. They lock the board to touch it.
cdef struct Tally:
    Natural* totals      # per search
    Index winner         # the one that has ended or reached the limit, or NONE
    Hash limit           # 0 for none
    Indices image        # NULL, or it gets a mapping that has been listed

# One worker's searches.
cdef struct Counting:
    Worker* worker
    Model* model         # or NULL
    Strands strands
    Tally* tally
    Natural* listed
    Indices image
    Work turn

cdef Natural* count_images(Worker* worker, Constraints constraints, Hash limit) except NULL nogil
cdef Natural* count_placements(TemplateSearch* s, Hash limit, Indices image) except NULL nogil
