from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Hashes, Work
from isohash._core.subgraph.backtracking cimport Backtracking
from isohash._core.subgraph.domains cimport Domains
from isohash._core.subgraph.model cimport Model

cdef struct DomainCount:
    Domains* domains
    Natural* numbers     # two for each depth of the recursion
    Hashes shared        # rows for the intersections of a few domains
    Backtracking* rival  # it gets a turn after each of ours
    Work turn
    Work turn_end
    bint overtaken       # the rival has the count

cdef Natural* count_by_domains(Model* m, Backtracking* rival, Work turn) except NULL nogil
