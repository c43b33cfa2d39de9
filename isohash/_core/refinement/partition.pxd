from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status

cdef enum:
    BUCKETS = 32
    NOT_QUEUED = -3

# Scratch space for splitting. Partitions of one size share it; it is clean between refinements.
cdef struct Workspace:
    Hashes tally         # per vertex: what the current splitter added; otherwise 0
    Indices touched      # the vertices with a tally
    Indices hits         # per cell: its touched vertices; otherwise 0
    Indices hit_cells
    Hashes hit_set       # a bit for each cell, to sort `hit_cells` with; otherwise 0
    Hashes items         # keyed vertices, laid out like `Partition.vertices`
    Hashes spare
    # Cells waiting to split others: one first-in first-out list for each power of two in size.
    Indices queue_next   # per cell: the next cell, NONE at a list's end, or NOT_QUEUED
    Index queue_first[BUCKETS]
    Index queue_last[BUCKETS]
    Index lowest_bucket  # every lower list is empty
    Index queued

# An ordered partition. Cells are numbered as they are made, each cut from the end of its parent.
# Numbers, starts and sizes are invariant under isomorphism; the order inside a cell is not.
cdef struct Partition:
    Run* run
    Workspace* space
    Index n
    Index cell_count
    Indices vertices     # cell c is vertices[start[c] .. start[c] + size[c] - 1]
    Indices position     # the inverse of `vertices`
    Indices cell_of
    Indices start
    Indices size
    Indices parent       # the trail that `undo_splits` follows
    Hash history         # a hash of the splits so far

cdef Partition* new_partition(Run* run, Index n, Workspace* space) except NULL nogil
cdef Partition* copy_partition(Partition* source) except NULL nogil
cdef Status split_cell(Partition* p, Index cell, Index count) except -1 nogil
cdef Status split_by(Partition* p, Indices keys) except -1 nogil
cdef Status split_by_hash(Partition* p, Index cell, Hashes hash_of) except -1 nogil
cdef Status individualise(Partition* p, Index v) except -1 nogil
cdef Status undo_splits(Partition* p, Index cell_count) except -1 nogil
cdef void enqueue(Partition* p, Index cell) noexcept nogil
cdef void clear_queue(Workspace* space) noexcept nogil

cdef inline bint is_discrete(Partition* p) noexcept nogil:
    return p.cell_count == p.n

cdef inline Indices members(Partition* p, Index cell) noexcept nogil:
    return p.vertices + p.start[cell]
