from isohash._core.runtime.board cimport MOST_TRACKS
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work
from isohash._core.subgraph.backtracking cimport Backtracking
from isohash._core.subgraph.domain_count cimport DomainCount
from isohash._core.subgraph.domain_search cimport DomainSearch
from isohash._core.subgraph.model cimport Model
from isohash._core.subgraph.query cimport Worker
from isohash._core.subgraph.template_search cimport TemplateSearch

# One worker's part in an exhaustive search. At most one of the four is set.
cdef struct Strand:
    Backtracking* rows
    DomainSearch* domains
    DomainCount* parts
    TemplateSearch* template
    bint has_job
    double weight        # of what is left of the job, as a share of the whole tree
    double ahead         # the same, as a share of the job
    double done          # the share of the tree that all workers have searched
    double own           # this worker's part of that

# Searches that take turns. Each has the track of its place.
cdef struct Strands:
    Run* run
    Strand at[MOST_TRACKS]
    Vector* job

cdef Strand* fresh_strand(Strands* s, Run* run, Index track) except NULL nogil
cdef Status clone_strands(Strands* copy, Strands* s, Worker* worker, Model* model) except -1 nogil
cdef int follow_strand(Strands* s, Index track, Work until, Indices image) except -1 nogil
cdef Status nap_if_idle(Strands* s) except -1 nogil
cdef Worker* clone_worker(Worker* worker, Run* run) except NULL nogil
cdef Model* clone_model(Model* m, Worker* worker) except NULL nogil
