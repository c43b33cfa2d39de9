"""The search for hard pairs: one exhaustive hunt, and helpers that take turns with it.

The helpers find automorphisms to prune with, take the census, walk at random and plan better
routes. Turns are measured in work and the randomness is seeded, so a result is repeatable.
"""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.ascent import climb, new_ascent, new_census_ascent
from cython.cimports.isohash._core.checking import new_checker
from cython.cimports.isohash._core.cursor import ascend
from cython.cimports.isohash._core.dive import Side, dive, fresh_cursor, roots_agree
from cython.cimports.isohash._core.generators import new_generators
from cython.cimports.isohash._core.hunt import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    hunt,
    new_hunt,
    open_on_route,
    share_done,
)
from cython.cimports.isohash._core.pair_search import PairSearch
from cython.cimports.isohash._core.partition import is_discrete
from cython.cimports.isohash._core.route import MOST_JOINED, lay_route, new_route
from cython.cimports.isohash._core.run import zeroed
from cython.cimports.isohash._core.seeds import deepen
from cython.cimports.isohash._core.types import Indices, Status, Work
from cython.cimports.isohash._core.walks import add_side, new_walks, wander


@cfunc
@nogil
def _hunt_on(s: pointer[PairSearch], allowance: Work) -> cython.int:
    if s.hunt == NULL:
        s.hunt = new_hunt(fresh_cursor(s.target), s.route, s.target_group)
        s.hunt.checker, s.hunt_work = new_checker(s.run, s.source.graph, s.target.graph), 0
        if not open_on_route(s.hunt):
            return EXHAUSTED
    s.finder = s.hunt.checker
    s.hunt.census = s.census.hunt.census if s.census != NULL else NULL
    s.hunt_work += allowance
    return hunt(s.hunt, s.run.work + allowance)


@cfunc
@nogil
def _start_afresh(s: pointer[PairSearch]) -> Status:
    """Take up a new source, with the plain rule's route. The automorphisms found are kept."""
    s.planner, s.route, s.trial = fresh_cursor(s.source), new_route(s.source.root), NULL
    lay_route(s.route, s.planner, MOST_JOINED)
    s.hunt, s.census, s.symmetry = NULL, NULL, NULL


@cfunc
@nogil
def _plan(s: pointer[PairSearch], allowance: Work) -> Status:
    """Lay a trial route, and change to it if its tree is smaller by enough to repay a restart."""
    if s.trial == NULL:
        s.trial = new_route(s.source.root)
    ascend(s.planner, 0)
    lay_route(s.trial, s.planner, 1 + allowance // s.route.depth)
    if s.trial.bits < s.route.bits - 1.5:
        s.route, s.trial = s.trial, NULL
        s.hunt, s.census = NULL, NULL


@cfunc
@nogil
def _start_helpers(s: pointer[PairSearch]) -> Status:
    if s.census == NULL:
        s.census = new_census_ascent(fresh_cursor(s.source), s.route, s.source_group)
        s.walks = new_walks(s.run, s.route, s.source.graph.n)
        add_side(s.walks, fresh_cursor(s.source), s.source_group)
        add_side(s.walks, fresh_cursor(s.target), s.target_group)
    if s.symmetry == NULL:
        cursor, route = fresh_cursor(s.target), new_route(s.target.root)
        lay_route(route, cursor, MOST_JOINED)
        s.symmetry = new_ascent(cursor, route, s.target_group)


@cfunc
@nogil
def _swap_if_lopsided(s: pointer[PairSearch]) -> Status:
    """The hunt is shorter in the graph with more symmetry, where walks meet more often."""
    if not s.swapped and s.walks.sides[0].meetings >= 4 * s.walks.sides[1].meetings + 12:
        s.source, s.target, s.swapped = s.target, s.source, True
        s.source_group, s.target_group = s.target_group, s.source_group
        _start_afresh(s)


@cfunc
@nogil
def _take_turn(s: pointer[PairSearch], allowance: Work) -> cython.int:
    """Most of the turn goes to the hunt if its end is in sight, and else to the walks."""
    in_sight: cython.bint = s.hunt != NULL and s.hunt_work < 64 * allowance * share_done(s.hunt)
    _plan(s, allowance // 4 if s.census != NULL else allowance)
    _start_helpers(s)
    climb(s.symmetry, allowance // 8)
    climb(s.census, allowance // 2)
    if wander(s.walks, allowance // 2 if in_sight else 3 * allowance):
        s.finder = s.walks.checker
        return FOUND
    _swap_if_lopsided(s)
    return _hunt_on(s, 3 * allowance if in_sight else allowance // 2)


@cfunc
@nogil
def _search(s: pointer[PairSearch]) -> cython.bint:
    _start_afresh(s)
    allowance: Work = 4 * s.route.cost + s.run.tuning.first_slice // 4
    outcome = _hunt_on(s, allowance)
    while outcome == PAUSED:
        outcome = _take_turn(s, allowance)
        allowance += allowance // 4
    return outcome == FOUND


def search_pair(source: Side, target: Side, image: Indices) -> cython.bint:
    """Decide a pair whose roots agree, and fill `image` if it is isomorphic."""
    run = source.root.run
    deepen(source.root, source.graph)
    deepen(target.root, target.graph)
    if not roots_agree(source, target):
        return False
    if is_discrete(source.root):
        return dive(source, target, image) == FOUND
    s = cast(pointer[PairSearch], zeroed(run, sizeof(PairSearch)))
    s.run, s.source, s.target = run, source, target
    s.source_group, s.target_group = new_generators(run), new_generators(run)
    if not _search(s):
        return False
    for v in range(source.graph.n):
        w = s.finder.image[v]
        image[w if s.swapped else v] = v if s.swapped else w
    return True
