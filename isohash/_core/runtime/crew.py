"""Puts the call's `workers` on one question. The leader starts with the whole of each track."""

import cython
from cython import NULL, address, bint, cast, cclass, cfunc, declare, pointer, sizeof
from cython.cimports.cpython.pythread import (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
)
from cython.cimports.isohash._core.runtime.board import MOST_TRACKS, Board
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.crew import Clone, Shift
from cython.cimports.isohash._core.runtime.jobs import dismiss
from cython.cimports.isohash._core.runtime.run import Run, scramble, vector, zeroed
from cython.cimports.isohash._core.runtime.stages import Stage, Tuning, is_wanted
from cython.cimports.isohash._core.runtime.staging import enter_stage, is_due, is_forced
from cython.cimports.isohash._core.runtime.types import Hash, Index, Status
from cython.cimports.libc.string import memset

from isohash._core.runtime.errors import OverBudget
from isohash._core.runtime.threads import run_together


@cython.final
@cclass
class _Member:
    call: Call  # a helper's
    run: pointer[Run]
    shift: Shift
    state: cython.p_void

    def work(self) -> None:
        with cython.nogil:
            self.shift(self.state)

    def stop_all(self) -> None:
        with cython.nogil:
            dismiss(self.run)


@cfunc
def _new_helper(leader: pointer[Run], number: Index) -> _Member:
    member: _Member = _Member.__new__(_Member)
    member.call = Call()
    run = member.run = address(member.call.run)
    run.tuning = cast(pointer[Tuning], zeroed(run, sizeof(Tuning)))
    run.tuning[0] = leader.tuning[0]
    run.tuning.traces = False
    run.options, run.seconds, run.deadline = leader.options, leader.seconds, leader.deadline
    run.board, run.bound, run.random = leader.board, leader.bound, scramble(number)
    return member


@cfunc
def _open_board(run: pointer[Run], board: pointer[Board]) -> Status:
    board.lock, board.never_free = PyThread_allocate_lock(), PyThread_allocate_lock()
    if board.lock == NULL or board.never_free == NULL:
        raise MemoryError("isohash could not allocate a lock")
    PyThread_acquire_lock(board.never_free, WAIT_LOCK)
    board.bound, board.is_eager = run.bound, is_forced(run, Stage.WORK_SHARING)
    for track in range(MOST_TRACKS):
        board.tracks[track].jobs, board.tracks[track].held = vector(run), 1
    run.board, run.held, run.next_poll = board, ~cast(Hash, 0), run.work


@cfunc
def _close_board(run: pointer[Run], board: pointer[Board]) -> Status:
    if run.board != NULL:
        run.bound = board.bound
        PyThread_release_lock(board.never_free)
    run.board, run.wanted = NULL, 0
    if board.lock != NULL:
        PyThread_free_lock(board.lock)
    if board.never_free != NULL:
        PyThread_free_lock(board.never_free)


@cfunc
def _run_crew(run: pointer[Run], shift: Shift, clone: Clone, state: cython.p_void) -> bint:
    board = declare(Board)
    memset(address(board), 0, sizeof(Board))
    leader: _Member = _Member.__new__(_Member)
    leader.run, leader.shift, leader.state = run, shift, state
    works = [leader.work]
    try:
        _open_board(run, address(board))
        for number in range(1, run.workers):
            helper = _new_helper(run, number)
            helper.shift, helper.state = shift, clone(state, helper.run)
            works.append(helper.work)
        run_together(works, leader.stop_all)
    finally:
        works.clear()
        _close_board(run, address(board))
    if 0 < run.allowance < run.work:
        raise OverBudget
    return not board.is_over


def wants_crew(run: pointer[Run]) -> bint:
    return run.board == NULL and is_wanted(
        run.tuning, Stage.WORK_SHARING, run.options, run.workers > 1
    )


def work_together(
    run: pointer[Run], pays: bint, shift: Shift, clone: Clone, state: cython.p_void
) -> bint:
    """Alone, unless it `pays`. False if the crew was dismissed. `run.bound` ends as the least."""
    stage = run.stage
    if not (wants_crew(run) and is_due(run, Stage.WORK_SHARING, pays)):
        shift(state)
        return True
    enter_stage(run, stage)
    with cython.gil:
        return _run_crew(run, shift, clone, state)
