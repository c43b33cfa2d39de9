"""The search for a whole group: a stabiliser chain, and helpers that take turns with it."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.group.generators import Generators
from cython.cimports.isohash._core.runtime.run import zeroed
from cython.cimports.isohash._core.runtime.types import Status, Work
from cython.cimports.isohash._core.search.bounded_search import Side, fresh_cursor
from cython.cimports.isohash._core.search.first_path import (
    MOST_JOINED,
    lay_first_path,
    new_first_path,
    plan_first_path,
)
from cython.cimports.isohash._core.search.group_search import GroupSearch, is_complete
from cython.cimports.isohash._core.search.random_walks import (
    add_side,
    new_random_walks,
    walk_randomly,
)
from cython.cimports.isohash._core.search.stabiliser_chain import (
    extend_chain,
    new_chain,
    new_recording_chain,
)


def new_group_search(side: Side, group: pointer[Generators]) -> pointer[GroupSearch]:
    """Start on a root that is not discrete, with the automorphisms known so far."""
    s = cast(pointer[GroupSearch], zeroed(group.run, sizeof(GroupSearch)))
    s.run, s.side, s.group, s.first_path = group.run, side, group, new_first_path(side.root)
    cursor = fresh_cursor(side)
    lay_first_path(s.first_path, cursor, MOST_JOINED)
    s.chain = new_chain(cursor, s.first_path, group)
    return s


@cfunc
@nogil
def _plan_anew(s: pointer[GroupSearch], allowance: Work) -> Status:
    if s.planner == NULL:
        s.planner = fresh_cursor(s.side)
    first_path = plan_first_path(s.first_path, s.planner, allowance)
    if first_path != s.first_path:
        s.first_path, s.planned, s.recorder = first_path, True, NULL
        s.chain = new_chain(fresh_cursor(s.side), first_path, s.group)


@cfunc
@nogil
def _start_chain_helpers(s: pointer[GroupSearch]) -> Status:
    s.walks = new_random_walks(s.run, s.first_path, s.side.graph.n)
    add_side(s.walks, fresh_cursor(s.side), s.group)
    s.recorder = new_recording_chain(fresh_cursor(s.side), s.first_path, s.group)
    s.chain.depth_first.failures = s.recorder.depth_first.failures


def advance_group(s: pointer[GroupSearch], allowance: Work) -> cython.bint:
    """Give the chain and its helpers a turn, and return whether the group is complete."""
    if is_complete(s):
        return True
    _plan_anew(s, allowance // 4)
    if s.recorder == NULL:
        _start_chain_helpers(s)
    walk_randomly(s.walks, allowance)
    if extend_chain(s.recorder, allowance // 4):
        s.chain = s.recorder
    return extend_chain(s.chain, allowance)
