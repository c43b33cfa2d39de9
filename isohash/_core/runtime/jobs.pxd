from cpython.pythread cimport WAIT_LOCK, PyThread_acquire_lock, PyThread_release_lock

from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Index, Status

cdef extern from "pythread.h":
    int PyThread_acquire_lock_timed(void* lock, long long microseconds, int interruptible) nogil

cdef Status give_job(Run* run, Index track, Vector* job, double weight) except -1 nogil
cdef int take_job(Run* run, Index track, Vector* job, double* weight) except -1 nogil
cdef bint wait_for_job(Run* run, Vector* job) except -1 nogil
cdef Status nap(Run* run) except -1 nogil
cdef void dismiss(Run* run) noexcept nogil

cdef inline void lock_board(Run* run) noexcept nogil:
    if run.board != NULL:
        PyThread_acquire_lock(run.board.lock, WAIT_LOCK)

cdef inline void unlock_board(Run* run) noexcept nogil:
    if run.board != NULL:
        PyThread_release_lock(run.board.lock)

cdef inline bint is_asked(Run* run, Index track) noexcept nogil:
    """Whether to split the job in hand. It says so once for each poll."""
    cdef Hash bit = run.wanted & <Hash>1 << track
    run.wanted ^= bit
    return bit != 0

cdef inline bint post_bound(Run* run, double bound) noexcept nogil:
    """With the board locked. Return whether it is the least so far."""
    if run.board != NULL:
        run.bound = run.board.bound
        run.board.bound = min(run.bound, bound)
    cdef bint is_least = bound < run.bound
    run.bound = min(run.bound, bound)
    return is_least
