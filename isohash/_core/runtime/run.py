"""The state of one call: its memory, its work count, its deadline and its statistics."""

import cython
from cython import NULL, address, bint, cast, cfunc, exceptval, nogil, pointer
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.pythread import WAIT_LOCK, PyThread_acquire_lock, PyThread_release_lock
from cython.cimports.cpython.time import monotonic
from cython.cimports.isohash._core.runtime.board import MOST_TRACKS
from cython.cimports.isohash._core.runtime.run import Run, is_raised
from cython.cimports.isohash._core.runtime.types import Hash, Status

from isohash._core.runtime.errors import OverBudget, SearchTimeout

_STEPS_BETWEEN_POLLS = cython.declare(cython.int, 1 << 16)
_SECONDS_BETWEEN_SIGNALS = cython.declare(cython.double, 0.04)


def start_clock(run: pointer[Run]) -> Status:
    run.next_poll = run.work + _STEPS_BETWEEN_POLLS
    if run.seconds >= 0:
        run.deadline = monotonic() + run.seconds
        run.next_poll = run.work


def time_out(run: pointer[Run]) -> Status:
    raise SearchTimeout(f"no answer within the timeout of {run.seconds:g} s")


@cfunc
@nogil
def _interrupt(run: pointer[Run], late: cython.bint) -> Status:
    with cython.gil:
        PyErr_CheckSignals()
        if run.watcher != NULL:
            cast(object, run.watcher)(run.share)
        if late:
            time_out(run)


@cfunc
@nogil
@exceptval(check=False)
def _meet_crew(run: pointer[Run]) -> bint:
    """Return whether its work goes on."""
    board = run.board
    PyThread_acquire_lock(board.lock, WAIT_LOCK)
    run.wanted, run.bound, is_over = board.wanted, board.bound, board.is_over
    if board.is_eager:
        run.next_poll = run.work + 1
        for track in range(MOST_TRACKS):
            run.wanted |= cast(Hash, board.tracks[track].jobs.length == 0) << track
    PyThread_release_lock(board.lock)
    return not is_over


def poll(run: pointer[Run]) -> Status:
    """Honour the deadline and Ctrl-C. Takes the GIL seldom, since other threads may hold it."""
    run.next_poll = run.work + _STEPS_BETWEEN_POLLS
    if 0 < run.allowance < run.work or (run.board != NULL and not _meet_crew(run)):
        with cython.gil:
            raise OverBudget
    now = monotonic()
    late: cython.bint = is_raised(address(run.cancelled)) or (
        run.seconds >= 0 and now >= run.deadline
    )
    if run.signals_due == 0:
        run.signals_due = now + _SECONDS_BETWEEN_SIGNALS
    if late or now >= run.signals_due:
        run.signals_due = now + _SECONDS_BETWEEN_SIGNALS
        _interrupt(run, late)
