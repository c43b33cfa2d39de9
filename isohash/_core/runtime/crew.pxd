from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Status

cdef enum:
    SHARED_ALLOWANCE = 500000    # a search with fewer steps does not repay the start of threads

# What each worker does with its own state.
ctypedef Status (*Shift)(void* state) except? -1 nogil
# Makes a helper's state, with no job in hand, from the leader's. No thread runs yet.
ctypedef void* (*Clone)(void* state, Run* run) except? NULL nogil

cdef bint wants_crew(Run* run) noexcept nogil
cdef bint work_together(Run* run, bint pays, Shift shift, Clone clone, void* state) except -1 nogil
