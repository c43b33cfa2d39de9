from cpython.pythread cimport PyThread_type_lock

from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Hash, Index, Work

cdef enum:
    MOST_TRACKS = 4

# One search's tree, in jobs. Each part of it is in just one job that is waiting, held or done.
cdef struct Track:
    Vector* jobs         # for each: its length, its weight as a float, and its words
    Work next            # where the first that is waiting starts
    Index held
    double done          # the share of the tree, by the workers' estimates

# All that the workers on one question share and write. They hold the lock to touch it.
cdef struct Board:
    PyThread_type_lock lock
    PyThread_type_lock never_free    # an idle worker naps by waiting for it
    Track tracks[MOST_TRACKS]
    Hash wanted          # a bit for each track on which a worker is idle
    double bound         # the least that any worker has posted
    bint is_over
    bint is_eager        # for tests: a job is split whenever none is waiting
