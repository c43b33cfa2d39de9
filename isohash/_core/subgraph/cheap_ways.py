"""What a search for one mapping tries first. Each costs a few passes over the graphs at most."""

import cython
from cython import cast, declare, double, pointer
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage, is_due, share_of
from cython.cimports.isohash._core.runtime.types import EXHAUSTED, FOUND, PAUSED, Indices, Work
from cython.cimports.isohash._core.subgraph.backtracking import backtrack, new_backtracking
from cython.cimports.isohash._core.subgraph.candidates import degrees_fit, has_room_for_odd_cycles
from cython.cimports.isohash._core.subgraph.packing import Packing, new_packing, pack, suits_packing
from cython.cimports.isohash._core.subgraph.query import Worker, unconstrained
from cython.cimports.isohash._core.subgraph.separate_edges import settle_by_matching

# The first turn allows a few passes over the host, and many over the pattern.
_LEAST_TURN = declare(Work, 20_000)
_HOST_PASSES = declare(Work, 8)
_PATTERN_PASSES = declare(Work, 128)
_USUAL_WORK_UNIT = declare(Work, 400_000)
# Shares of the first turn. Most everyday questions end within the first.
_FIRST_LOOK = declare(double, 1.0 / 8)
_FIRST_PACKING = declare(double, 1.0 / 2)


def first_turn(worker: pointer[Worker]) -> Work:
    q = worker.q
    turn: Work = _LEAST_TURN + _HOST_PASSES * (cast(Work, q.host.n) + q.host.edge_count)
    turn += _PATTERN_PASSES * (cast(Work, q.pattern.n) + q.pattern.edge_count)
    return turn * min(worker.run.tuning.work_unit, _USUAL_WORK_UNIT) // _USUAL_WORK_UNIT


def try_cheap_ways(
    worker: pointer[Worker], image: Indices, packing: pointer[pointer[Packing]]
) -> cython.int:
    """FOUND fills `image`. `packing` gets the greedy search, if one was started."""
    run, turn = worker.run, first_turn(worker)
    enter_stage(run, Stage.BACKTRACKING)
    s = new_backtracking(worker, unconstrained(), False)
    outcome = backtrack(s, run.work + share_of(turn, _FIRST_LOOK) - 1, image)
    if outcome != PAUSED:
        return outcome
    if is_due(run, Stage.DEGREE_COUNTS, True) and not degrees_fit(worker):
        return EXHAUSTED
    if is_due(run, Stage.PACKING, suits_packing(worker.q)):
        packing[0] = new_packing(worker)
        if pack(packing[0], run.work + share_of(turn, _FIRST_PACKING) - 1, image) == FOUND:
            return FOUND
    if is_due(run, Stage.ODD_CYCLES, True) and not has_room_for_odd_cycles(worker):
        return EXHAUSTED
    if is_due(run, Stage.SEPARATE_EDGES, True):
        outcome = settle_by_matching(worker, image)
        if outcome != PAUSED:
            return outcome
    enter_stage(run, Stage.BACKTRACKING)
    return backtrack(s, run.work + turn - 1, image)
