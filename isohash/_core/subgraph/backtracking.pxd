from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.naturals cimport Natural
from isohash._core.runtime.types cimport Hash, Index, Indices, Status, Work
from isohash._core.subgraph.leaves cimport Leaves
from isohash._core.subgraph.levels cimport Levels
from isohash._core.subgraph.query cimport Constraints, Worker

cdef struct Backtracking:
    Levels levels
    Index depth          # the level being tried; -1 at the end
    Index end            # the levels to fill. A count leaves out the isolated vertices.
    Leaves* leaves       # NULL unless counting
    Natural* count
    Natural* term
    Natural* isolated    # the ways to place those that are left out, or NULL
    Hash limit           # a count pauses when it has reached this; 0 for none
    Constraints constraints
    Vector* job          # NULL, or for each of the first levels, the places where its candidates start and end

cdef Backtracking* new_backtracking(Worker* worker, Constraints constraints, bint counting) except NULL nogil
cdef Backtracking* clone_backtracking(Backtracking* s, Worker* worker) except NULL nogil
cdef Status restart_backtracking(Backtracking* s) except -1 nogil
cdef bint halve_backtracking(Backtracking* s, Vector* job) except -1 nogil
cdef Status resume_backtracking(Backtracking* s, Vector* job) except -1 nogil
cdef int backtrack(Backtracking* s, Work until, Indices image) except -1 nogil
cdef double share_searched(Backtracking* s) noexcept nogil

