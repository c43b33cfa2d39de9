"""What a search for one mapping tries first. Each costs a few passes over the graphs at most."""

import cython
from cython import NULL, pointer
from cython.cimports.isohash._core.runtime.types import EXHAUSTED, PAUSED, Indices
from cython.cimports.isohash._core.subgraph.backtracking import backtrack, new_backtracking
from cython.cimports.isohash._core.subgraph.candidates import degrees_fit, has_room_for_odd_cycles
from cython.cimports.isohash._core.subgraph.packing import Packing, new_packing, pack, suits_packing
from cython.cimports.isohash._core.subgraph.portfolio import first_turn
from cython.cimports.isohash._core.subgraph.query import Constraints, Query
from cython.cimports.isohash._core.subgraph.separate_edges import settle_by_matching


def try_cheap_ways(
    q: pointer[Query], image: Indices, packing: pointer[pointer[Packing]]
) -> cython.int:
    """FOUND fills `image`. `packing` gets the greedy search, if one was started."""
    run, turn = q.run, first_turn(q)
    s = new_backtracking(q, Constraints(floor=NULL, next_twin=NULL), False)
    outcome = backtrack(s, run.work + turn // 8 - 1, image)
    if outcome != PAUSED:
        return outcome
    if not degrees_fit(q):
        return EXHAUSTED
    if suits_packing(q):
        packing[0] = new_packing(q)
        outcome = pack(packing[0], run.work + turn // 2 - 1, image)
    if outcome == PAUSED:
        outcome = settle_by_matching(q, image) if has_room_for_odd_cycles(q) else EXHAUSTED
    return backtrack(s, run.work + turn - 1, image) if outcome == PAUSED else outcome
