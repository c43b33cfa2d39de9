from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Hashes, Indices, Work
from isohash._core.subgraph.backtracking cimport Backtracking
from isohash._core.subgraph.domain_search cimport DomainSearch
from isohash._core.subgraph.domains cimport Domains
from isohash._core.subgraph.model cimport Model

cdef struct DomainCount:
    Domains* domains
    Natural* numbers     # two for each depth of the recursion
    Hashes shared        # rows for the intersections of a few domains
    Backtracking* backtracking  # these two get a turn after each of ours
    DomainSearch* lister # it is quickest where mappings are few and hard to find
    Natural* listed
    Indices image
    Work turn
    Work turn_end
    Natural* overtaken   # the count, if one of them has it; else NULL

cdef Natural* count_by_domains(Model* m, Backtracking* backtracking, Work turn) except NULL nogil
