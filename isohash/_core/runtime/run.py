"""The state of one call: its memory, its work count, its deadline and its statistics."""

import cython
from cython import cfunc, nogil, pointer
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.cpython.time import monotonic
from cython.cimports.isohash._core.runtime.run import Run
from cython.cimports.isohash._core.runtime.types import Status

from isohash._core.runtime.errors import OverBudget, SearchTimeout

_STEPS_BETWEEN_POLLS = cython.declare(cython.int, 1 << 16)
_SECONDS_BETWEEN_SIGNALS = cython.declare(cython.double, 0.04)


def start_clock(run: pointer[Run]) -> Status:
    run.next_poll = run.work + _STEPS_BETWEEN_POLLS
    if run.seconds >= 0:
        run.deadline = monotonic() + run.seconds
        run.next_poll = run.work


@cfunc
@nogil
def _interrupt(run: pointer[Run], late: cython.bint) -> Status:
    with cython.gil:
        PyErr_CheckSignals()
        if late:
            raise SearchTimeout(f"no answer within the timeout of {run.seconds:g} s")


def poll(run: pointer[Run]) -> Status:
    """Honour the deadline and Ctrl-C. Takes the GIL seldom, since other threads may hold it."""
    run.next_poll = run.work + _STEPS_BETWEEN_POLLS
    if 0 < run.allowance < run.work:
        with cython.gil:
            raise OverBudget
    now = monotonic()
    late: cython.bint = run.cancelled or (run.seconds >= 0 and now >= run.deadline)
    if run.signals_due == 0:
        run.signals_due = now + _SECONDS_BETWEEN_SIGNALS
    if late or now >= run.signals_due:
        run.signals_due = now + _SECONDS_BETWEEN_SIGNALS
        _interrupt(run, late)
