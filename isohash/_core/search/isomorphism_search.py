"""The search for hard pairs: an exhaustive depth-first search, and helpers that take turns.

The helpers find automorphisms to prune with, record failures, walk at random and plan better first
paths. Turns are measured in work and the randomness is seeded, so a result is repeatable.
"""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.checking import maps_orders, new_checker
from cython.cimports.isohash._core.group.generators import new_generators
from cython.cimports.isohash._core.group.orbits import orbit_leaders
from cython.cimports.isohash._core.hashing.deepening import deepen
from cython.cimports.isohash._core.hashing.triples import triples_delay
from cython.cimports.isohash._core.refinement.large_splitter import with_matrix
from cython.cimports.isohash._core.refinement.partition import is_discrete
from cython.cimports.isohash._core.runtime.run import zeroed
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.search.bounded_search import Side, fresh_cursor, roots_agree
from cython.cimports.isohash._core.search.depth_first import (
    new_depth_first,
    open_on_first_path,
    search_depth_first,
    share_done,
)
from cython.cimports.isohash._core.search.first_path import (
    MOST_JOINED,
    lay_first_path,
    new_first_path,
    plan_first_path,
)
from cython.cimports.isohash._core.search.isomorphism_search import IsomorphismSearch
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
from cython.cimports.libc.stdint import INT64_MAX


@cfunc
@nogil
def _resume_depth_first(s: pointer[IsomorphismSearch], allowance: Work) -> cython.int:
    if s.depth_first == NULL:
        s.depth_first = new_depth_first(fresh_cursor(s.target), s.first_path, s.target_group)
        s.depth_first.checker, s.depth_first_work = (
            new_checker(s.run, s.source.graph, s.target.graph),
            0,
        )
        if not open_on_first_path(s.depth_first):
            return EXHAUSTED
    s.finder = s.depth_first.checker
    s.depth_first.failures = s.recorder.depth_first.failures if s.recorder != NULL else NULL
    s.depth_first_work += allowance
    return search_depth_first(s.depth_first, s.run.work + allowance)


@cfunc
@nogil
def _start_afresh(s: pointer[IsomorphismSearch]) -> Status:
    """Take up a new source, with the plain rule's first path. The automorphisms found are kept."""
    s.planner, s.first_path = fresh_cursor(s.source), new_first_path(s.source.root)
    lay_first_path(s.first_path, s.planner, MOST_JOINED)
    s.depth_first, s.recorder, s.symmetry = NULL, NULL, NULL


@cfunc
@nogil
def _plan(s: pointer[IsomorphismSearch], allowance: Work) -> Status:
    first_path = plan_first_path(s.first_path, s.planner, allowance)
    if first_path != s.first_path:
        s.first_path, s.depth_first, s.recorder = first_path, NULL, NULL


@cfunc
@nogil
def _start_helpers(s: pointer[IsomorphismSearch]) -> Status:
    if s.recorder == NULL:
        s.recorder = new_recording_chain(fresh_cursor(s.source), s.first_path, s.source_group)
        s.walks = new_random_walks(s.run, s.first_path, s.source.graph.n)
        add_side(s.walks, fresh_cursor(s.source), s.source_group)
        add_side(s.walks, fresh_cursor(s.target), s.target_group)
    if s.symmetry == NULL:
        cursor, first_path = fresh_cursor(s.target), new_first_path(s.target.root)
        lay_first_path(first_path, cursor, MOST_JOINED)
        s.symmetry = new_chain(cursor, first_path, s.target_group)


@cfunc
@nogil
def _swap_if_lopsided(s: pointer[IsomorphismSearch]) -> Status:
    """The search is shorter in the graph with more symmetry, where walks meet more often."""
    if not s.swapped and s.walks.sides[0].meetings >= 4 * s.walks.sides[1].meetings + 12:
        s.source, s.target, s.swapped = s.target, s.source, True
        s.source_group, s.target_group = s.target_group, s.source_group
        _start_afresh(s)


@cfunc
@nogil
def _take_turn(s: pointer[IsomorphismSearch], allowance: Work) -> cython.int:
    """Most of the turn goes to the depth-first search if its end is in sight, else to walks."""
    in_sight: cython.bint = (
        s.depth_first != NULL and s.depth_first_work < 64 * allowance * share_done(s.depth_first)
    )
    _plan(s, allowance // 4 if s.recorder != NULL else allowance)
    _start_helpers(s)
    extend_chain(s.symmetry, allowance // 8)
    extend_chain(s.recorder, allowance // 2)
    if walk_randomly(s.walks, allowance // 2 if in_sight else 3 * allowance):
        s.finder = s.walks.checker
        return FOUND
    _swap_if_lopsided(s)
    return _resume_depth_first(s, 3 * allowance if in_sight else allowance // 2)


@cfunc
@nogil
def _search(s: pointer[IsomorphismSearch], until: Work) -> cython.int:
    """Search from the start, until the run's work passes `until`."""
    _start_afresh(s)
    allowance: Work = 4 * s.first_path.cost + s.run.tuning.first_slice // 4
    outcome = _resume_depth_first(s, min(4 * allowance, until - s.run.work))
    while outcome == PAUSED and s.run.work < until:
        outcome = _take_turn(s, allowance)
        allowance += allowance // 4
    return outcome


@cfunc
@nogil
def _search_deepened(s: pointer[IsomorphismSearch]) -> cython.int:
    n = s.source.graph.n
    deepen(s.source.root, s.source.graph, orbit_leaders(s.source_group, n))
    deepen(s.target.root, s.target.graph, orbit_leaders(s.target_group, n))
    if not roots_agree(s.source, s.target):
        return EXHAUSTED
    if not is_discrete(s.source.root):
        return _search(s, INT64_MAX)
    s.finder = new_checker(s.run, s.source.graph, s.target.graph)
    found = maps_orders(s.finder, s.source.root.vertices, s.target.root.vertices)
    return FOUND if found else EXHAUSTED


def search_isomorphism(source: Side, target: Side, image: Indices) -> cython.bint:
    """Decide a pair whose roots agree but are not discrete. An isomorphism fills `image`."""
    run = source.root.run
    s = cast(pointer[IsomorphismSearch], zeroed(run, sizeof(IsomorphismSearch)))
    source.graph, target.graph = with_matrix(run, source.graph), with_matrix(run, target.graph)
    s.run, s.source, s.target = run, source, target
    s.source_group, s.target_group = new_generators(run), new_generators(run)
    delay = triples_delay(source.root, source.graph)
    outcome: cython.int = _search(s, run.work + delay) if delay else PAUSED
    if outcome == PAUSED:
        outcome = _search_deepened(s)
    for v in range(source.graph.n if outcome == FOUND else 0):
        w = s.finder.image[v]
        image[w if s.swapped else v] = v if s.swapped else w
    return outcome == FOUND
