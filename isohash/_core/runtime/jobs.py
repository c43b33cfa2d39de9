"""The parts of a search's tree that busy workers hand to idle ones. Each search words its own."""

import cython
from cython import NULL, address, bint, cast, cfunc, declare, double, nogil, p_double, pointer
from cython.cimports.isohash._core.runtime.board import Track
from cython.cimports.isohash._core.runtime.jobs import (
    PyThread_acquire_lock_timed,
    lock_board,
    unlock_board,
)
from cython.cimports.isohash._core.runtime.memory import Vector, reserve
from cython.cimports.isohash._core.runtime.run import Run, copy_into, poll
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Hash,
    Index,
    Status,
)
from cython.cimports.libc.string import memcpy

_NAP = declare(cython.longlong, 50)  # microseconds


def give_job(run: pointer[Run], track: Index, job: pointer[Vector], weight: double) -> Status:
    """`weight` is the share of the tree that it is thought to hold."""
    jobs, short = run.board.tracks[track].jobs, cast(cython.float, weight)
    lock_board(run)
    try:
        reserve(jobs, 2 + job.length)
        jobs.items[jobs.length] = cast(Index, job.length)
        memcpy(jobs.items + jobs.length + 1, address(short), 4)
        copy_into(jobs.items + jobs.length + 2, job.items, job.length)
        jobs.length += 2 + job.length
        run.board.wanted &= ~(cast(Hash, 1) << track)
    finally:
        unlock_board(run)


@cfunc
@nogil
def _pop_job(t: pointer[Track], job: pointer[Vector], weight: p_double) -> Status:
    words, short = t.jobs.items + t.next, declare(cython.float)
    job.length = 0
    reserve(job, words[0])
    copy_into(job.items, words + 2, words[0])
    memcpy(address(short), words + 1, 4)
    job.length, weight[0], t.next = words[0], short, t.next + 2 + words[0]
    if t.next == t.jobs.length:
        t.next = t.jobs.length = 0


def take_job(run: pointer[Run], track: Index, job: pointer[Vector], weight: p_double) -> cython.int:
    """The last one is done. PAUSED: none is waiting. EXHAUSTED: all are done."""
    if run.board == NULL:
        return EXHAUSTED
    t, bit = address(run.board.tracks[track]), cast(Hash, 1) << track
    lock_board(run)
    try:
        t.held -= run.held & bit != 0
        run.held &= ~bit
        if t.jobs.length == 0:
            run.board.wanted |= bit
            return PAUSED if t.held else EXHAUSTED
        _pop_job(t, job, weight)
        t.held, run.held = t.held + 1, run.held | bit
        return FOUND
    finally:
        unlock_board(run)


def nap(run: pointer[Run]) -> Status:
    if run.board != NULL:
        PyThread_acquire_lock_timed(run.board.never_free, _NAP, 0)
    return poll(run)


def wait_for_job(run: pointer[Run], job: pointer[Vector]) -> bint:
    """For a question with one track. False once all its jobs are done."""
    weight = declare(double)
    while (outcome := take_job(run, 0, job, address(weight))) == PAUSED:
        nap(run)
    return outcome == FOUND


def dismiss(run: pointer[Run]) -> cython.void:
    """Each worker stops at its next poll."""
    lock_board(run)
    if run.board != NULL:
        run.board.is_over = True
    unlock_board(run)
