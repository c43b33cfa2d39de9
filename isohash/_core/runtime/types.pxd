from libc.stdint cimport int32_t, int64_t, uint64_t

ctypedef int32_t Index    # a vertex, arc, cell or label number
ctypedef uint64_t Hash    # also a sort item: a key above a payload
ctypedef int64_t Work     # elementary steps, and any count that may outgrow Index
ctypedef int Status       # -1 with an exception set, else 0
ctypedef Index* Indices
ctypedef Hash* Hashes

cdef enum:
    # "No such index". Not -1, which Cython takes for a possible error and checks under the GIL.
    NONE = -2
    # Up to this many vertices, the arrays fit in a core's cache and prefetching only costs.
    CACHED_COUNT = 16384
    # Past this many they also outgrow the shared cache, and the costlier remedies pay.
    UNCACHED_COUNT = 65536
    # The most vertices or edges. Arc kinds, the largest numbers derived from it, reach five times it.
    MAX_COUNT = 400000000

# How a search's turn ends.
cdef enum:
    PAUSED = 0
    FOUND = 1
    EXHAUSTED = 2
