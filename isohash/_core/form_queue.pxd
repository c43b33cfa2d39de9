cimport cython

from isohash._core.canonical_forms cimport Tasks
from isohash._core.runtime.run cimport Call, Run

cdef extern from "pythread.h" nogil:
    ctypedef void* Lock "PyThread_type_lock"
    Lock allocate_lock "PyThread_allocate_lock" ()
    void free_lock "PyThread_free_lock" (Lock lock)
    int acquire "PyThread_acquire_lock" (Lock lock, int wait)
    int acquire_within "PyThread_acquire_lock_timed" (Lock lock, long long micros, int on_signal)
    void release "PyThread_release_lock" (Lock lock)

# What a worker sees of a batch. It touches none of it after releasing `unsolved`.
cdef struct Ticket:
    Run* run
    Tasks tasks
    Lock unsolved
    void* batch
    Ticket* next

@cython.final
cdef class Batch:
    cdef Ticket ticket
    cdef Call call
    cdef tuple jobs
    cdef object error

@cython.final
cdef class FormQueue:
    cdef object batches  # in order; keeps each alive until its forms are collected
    cdef Lock guard      # of the three below; never held while waiting for the GIL
    cdef Ticket* first   # that no worker has taken
    cdef Ticket* last
    cdef Py_ssize_t spare_workers

    cdef Ticket* take(self) noexcept nogil
