from isohash._core.collection.forms.jobs cimport Task
from isohash._core.runtime.call cimport Call
from isohash._core.runtime.jobs cimport PyThread_acquire_lock_timed
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Status

cdef extern from "pythread.h":
    ctypedef void* Lock "PyThread_type_lock"
    Lock new_lock "PyThread_allocate_lock" ()
    void free_lock "PyThread_free_lock" (Lock lock)
    int acquire "PyThread_acquire_lock" (Lock lock, bint wait) nogil
    int acquire_within "PyThread_acquire_lock_timed" (Lock lock, long long microseconds, bint signals) nogil
    void release_lock "PyThread_release_lock" (Lock lock) nogil
    const int ACQUIRED "PY_LOCK_ACQUIRED"

# What a thread without the GIL may touch of a batch.
cdef struct Progress:
    Run* run
    Task* tasks
    Py_ssize_t count
    Py_ssize_t solved
    Lock finished        # held until the worker is done with the batch
    Progress* next       # in the queue
    void* batch          # borrowed

cdef class Batch:
    cdef Progress progress
    cdef Call call
    cdef tuple jobs
    cdef object error

cdef class BatchQueue:
    cdef Lock mutex      # guards the next three, and its holder never waits for the GIL
    cdef Progress* first
    cdef Progress* last
    cdef Py_ssize_t vacancies
    cdef set batches     # keeps each alive while a worker may hold it
    cdef object start
    cdef bint caller_works

    cdef Progress* take(self, bint leave) noexcept nogil
    cdef Status work_on(self, Batch batch) except -1
