"""The search for one mapping, by all the call's workers."""

import cython
from cython import address, bint, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.runtime.crew import wants_crew, work_together
from cython.cimports.isohash._core.runtime.jobs import dismiss, lock_board, unlock_board
from cython.cimports.isohash._core.runtime.run import Run, copy_into, indices
from cython.cimports.isohash._core.runtime.types import FOUND, NONE, PAUSED, Indices, Status
from cython.cimports.isohash._core.subgraph.portfolio import (
    Finding,
    Portfolio,
    clone_portfolio,
    next_image,
)


@cfunc
@nogil
def _find_for_crew(state: cython.p_void) -> Status:
    p = cast(pointer[Portfolio], state)
    if next_image(p, p.image, False) == FOUND:
        lock_board(p.run)
        copy_into(p.finding.image, p.image, p.worker.q.pattern.n)
        p.finding.is_found = True
        unlock_board(p.run)
    dismiss(p.run)


@cfunc
@nogil
def _clone_finder(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    return clone_portfolio(cast(pointer[Portfolio], state), run)


def find_image(p: pointer[Portfolio], image: Indices) -> bint:
    outcome = next_image(p, image, wants_crew(p.run))
    if outcome != PAUSED:
        return outcome == FOUND
    finding = Finding(image=image, is_found=False, leader=NONE)
    p.image, p.finding = indices(p.run, p.worker.q.pattern.n), address(finding)
    work_together(p.run, True, _find_for_crew, _clone_finder, p)
    return finding.is_found
